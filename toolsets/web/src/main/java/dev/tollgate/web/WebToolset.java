package dev.tollgate.web;

import dev.tollgate.ByteSize;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.web.internal.WebConfig;
import dev.tollgate.web.internal.WebTools;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * {@code web_fetch}: a page of an allowed host as Markdown or text. Private, loopback and link-local addresses are
 * refused unless they are listed.
 */
public final class WebToolset implements Toolset {
    private final WebTools web;

    private WebToolset(WebConfig config) {
        this.web = new WebTools(config, InetAddress::getAllByName);
    }

    /** Each is a name, {@code *.name}, an address, or {@code *} for every public host, with an optional port. */
    public static Builder builder(String... allowedHosts) {
        return new Builder(List.of(allowedHosts));
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return web.tools(context);
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return web.instructions(visible);
    }

    @Override
    public List<String> check() {
        return web.check();
    }

    @Override
    public void warmUp() {
        web.warmUp();
    }

    @Override
    public void close() {
        web.close();
    }

    /** Collects the settings. Not thread-safe. */
    public static final class Builder {
        private final List<String> allowedHosts;
        private @Nullable List<String> allowedNetworks;
        private @Nullable Duration timeout;
        private @Nullable ByteSize maxDownload;
        private @Nullable Integer maxChars;

        private Builder(List<String> allowedHosts) {
            this.allowedHosts = allowedHosts;
        }

        /** Private ranges, such as {@code 10.1.0.0/16}, that the allowed hosts may be in. */
        public Builder allowedNetworks(String... networks) {
            this.allowedNetworks = List.of(networks);
            return this;
        }

        /** For a whole call, with its redirects. Default: 30s. */
        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        /** How much of a page is read, after decompression. Default: 10MiB. */
        public Builder maxDownload(ByteSize maxDownload) {
            this.maxDownload = maxDownload;
            return this;
        }

        /** The most characters of a page in one answer. Default: 40,000. */
        public Builder maxChars(int maxChars) {
            this.maxChars = maxChars;
            return this;
        }

        /** @throws ConfigException if a host or network is malformed, or a setting is out of range */
        public WebToolset build() {
            return new WebToolset(new WebConfig(allowedHosts, allowedNetworks, timeout, maxDownload, maxChars));
        }
    }
}

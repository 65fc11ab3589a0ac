package dev.tollgate.web;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.web.internal.WebSearchConfig;
import dev.tollgate.web.internal.WebSearchTools;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code web_search}: titles, URLs and snippets from SearXNG or from Brave's API. */
public final class WebSearchToolset implements Toolset {
    private final WebSearchTools search;

    private WebSearchToolset(WebSearchConfig config) {
        this.search = new WebSearchTools(config);
    }

    public static Builder searxng(String url) {
        return new Builder(WebSearchConfig.Backend.SEARXNG, null).url(url);
    }

    public static Builder brave(String apiKey) {
        return new Builder(WebSearchConfig.Backend.BRAVE, apiKey);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return search.tools(context);
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return search.instructions(visible);
    }

    @Override
    public void warmUp() {
        search.warmUp();
    }

    @Override
    public void close() {
        search.close();
    }

    /** Collects the settings. Not thread-safe. */
    public static final class Builder {
        private final WebSearchConfig.Backend backend;
        private final @Nullable String apiKey;
        private @Nullable String url;
        private @Nullable String language;
        private @Nullable String region;
        private @Nullable List<String> includeDomains;
        private @Nullable List<String> excludeDomains;
        private @Nullable Duration timeout;

        private Builder(WebSearchConfig.Backend backend, @Nullable String apiKey) {
            this.backend = backend;
            this.apiKey = apiKey;
        }

        /** Where the service is, or a proxy of it. */
        public Builder url(String url) {
            this.url = url;
            return this;
        }

        /** For calls that name none, such as {@code de}. */
        public Builder language(String language) {
            this.language = language;
            return this;
        }

        /** For calls that name none, such as {@code CH}. */
        public Builder region(String region) {
            this.region = region;
            return this;
        }

        /** Gives only results from these and their subdomains. */
        public Builder includeDomains(String... includeDomains) {
            this.includeDomains = List.of(includeDomains);
            return this;
        }

        /** Gives no result from these or their subdomains. */
        public Builder excludeDomains(String... excludeDomains) {
            this.excludeDomains = List.of(excludeDomains);
            return this;
        }

        /** Default: 30s. */
        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        /** @throws ConfigException if a setting is malformed or out of range */
        public WebSearchToolset build() {
            return new WebSearchToolset(new WebSearchConfig(
                    backend, url, apiKey, language, region, includeDomains, excludeDomains, timeout));
        }
    }
}

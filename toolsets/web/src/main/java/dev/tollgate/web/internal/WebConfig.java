package dev.tollgate.web.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.internal.paging.Paging;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code web} toolset. */
public record WebConfig(
        @Description("Names, *.names, addresses, or * for every public host; each with an optional :port.")
        List<String> allowedHosts,

        @Description("Private ranges, such as 10.1.0.0/16, that the allowed hosts may be in.") @Nullable
        List<String> allowedNetworks,

        @Description("For a whole call, with its redirects. Default: 30s.") @Nullable
        Duration timeout,

        @Description("How much of a page is read, after decompression. Default: 10MiB.") @Nullable
        ByteSize maxDownload,

        @Description(Paging.MAX_CHARS) @Nullable Integer maxChars) {

    public WebConfig {
        if (allowedHosts.isEmpty()) {
            throw new ConfigException(
                    "allowed_hosts", "allowed_hosts must name at least one host, or \"*\" for every public one.");
        }
        if (timeout != null && (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0)) {
            throw new ConfigException("timeout", "timeout must be between 1ms and 1h.");
        }
        if (maxDownload != null && (maxDownload.bytes() < 1024 || maxDownload.bytes() > 64 << 20)) {
            throw new ConfigException("max_download", "max_download must be between 1KiB and 64MiB.");
        }
    }
}

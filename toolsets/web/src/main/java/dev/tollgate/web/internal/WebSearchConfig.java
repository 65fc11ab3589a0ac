package dev.tollgate.web.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code web_search} toolset. */
public record WebSearchConfig(
        @Description("Default: searxng.") @Nullable Backend backend,

        @Description("Where SearXNG is. For brave, default: https://api.search.brave.com.") @Nullable
        String url,

        @Description("Brave's subscription token.") @Nullable
        String apiKey,

        @Description("For calls that name none, such as de.") @Nullable
        String language,

        @Description("For calls that name none, such as CH.") @Nullable
        String region,

        @Description("Only results from these domains and their subdomains are given.") @Nullable
        List<String> includeDomains,

        @Description("No result from these domains or their subdomains is given.") @Nullable
        List<String> excludeDomains,

        @Description("Default: 30s.") @Nullable Duration timeout) {

    public enum Backend {
        SEARXNG,
        BRAVE
    }

    static final String LANGUAGE = "[a-z]{2,3}(-[a-zA-Z]{2,4})?";
    static final String REGION = "[a-zA-Z]{2}";

    public WebSearchConfig {
        boolean brave = backend == Backend.BRAVE;
        if (brave && (apiKey == null || !apiKey.matches("[!-~]{4,1000}"))) {
            throw new ConfigException(
                    "api_key", "Brave needs an api_key of 4 to 1,000 ASCII characters, with no space or line break.");
        }
        if (!brave && apiKey != null) {
            throw new ConfigException("api_key", "SearXNG takes no api_key. For Brave, add backend: brave.");
        }
        if (!brave && url == null) {
            throw new ConfigException(
                    "url", "Give the url of a SearXNG, such as http://localhost:8888, or set backend: brave.");
        }
        if (url != null) {
            checkUrl(url, brave);
        }
        if (language != null && !language.matches(LANGUAGE)) {
            throw new ConfigException("language", "language must be a code such as de or pt-br.");
        }
        if (region != null && (!region.matches(REGION) || (!brave && language == null))) {
            throw new ConfigException(
                    "region", "region must be a country's two letters, such as CH. SearXNG needs a language with it.");
        }
        if (includeDomains != null && includeDomains.isEmpty()) {
            throw new ConfigException(
                    "include_domains", "include_domains is empty. Name a domain, or leave the key out to allow all.");
        }
        if (timeout != null && (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0)) {
            throw new ConfigException("timeout", "timeout must be between 1ms and 1h.");
        }
    }

    private static void checkUrl(String url, boolean carriesKey) {
        String advice = "url must start with https:// or http://, and have no password, query or fragment.";
        if (!url.matches("https?://[^/?#@]+(/[^?#]*)?")) {
            throw new ConfigException("url", advice);
        }
        try {
            new URI(url);
        } catch (URISyntaxException e) {
            throw new ConfigException("url", advice, e);
        }
        if (carriesKey && !url.matches("https:.*|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?(/.*)?")) {
            throw new ConfigException("url", "The api_key is sent only over https, or to loopback.");
        }
    }

    @Override
    public String toString() {
        return "web_search at " + requireNonNullElse(url, "Brave");
    }
}

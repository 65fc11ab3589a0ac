package dev.tollgate.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hc.client5.http.classic.methods.HttpGet;

/** What differs between search services. */
sealed interface SearchBackend permits SearxngBackend, BraveBackend {
    /** @param language empty for the service's own choice, like the region */
    record SearchQuery(String text, String language, String region) {}

    record SearchHit(String title, String url, String snippet) {}

    /** @param notes what the model should know of the hits, a sentence each */
    record SearchPage(List<SearchHit> hits, List<String> notes) {}

    /** @throws ToolException if the service could not take this query */
    HttpGet request(SearchQuery query);

    /**
     * @param body empty if it is no JSON object
     * @throws ToolException unless the reply shows that the search was made
     */
    SearchPage read(int status, Map<String, Object> body);

    /** A GET of the path below the base, with the parameters that are not empty. */
    static HttpGet get(String base, String path, Map<String, String> parameters) {
        HttpGet request = new HttpGet(base.replaceFirst("/+$", "") + path + "?"
                + parameters.entrySet().stream()
                        .filter(parameter -> !parameter.getValue().isEmpty())
                        .map(parameter -> parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
                        .collect(Collectors.joining("&")));
        request.setHeader("Accept", "application/json");
        return request;
    }

    static ToolException outage(String reason) {
        return new ToolException(
                ErrorCode.UNAVAILABLE, "The search failed, so nothing is known of its results. " + reason);
    }
}

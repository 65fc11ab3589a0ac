package dev.tollgate.web.internal;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.classic.methods.HttpGet;

/** SearXNG's and searx's {@code /search}. */
record SearxngBackend(String url) implements SearchBackend {
    /** Words that would choose an engine, a language or a timeout, or redirect, instead of being searched for. */
    private static final Pattern COMMAND = Pattern.compile("(?U)(?<![^\\s\\p{Cntrl}])[!?:<][^\\s\\p{Cntrl}]*");

    @Override
    public HttpGet request(SearchQuery query) {
        String language = query.language();
        if (!query.region().isEmpty()) {
            if (language.isEmpty()) {
                throw ToolException.invalidArguments("This search takes a region only with a language. Give both.");
            }
            language = language.replaceFirst("-.*", "") + "-" + query.region();
        }
        String text = COMMAND.matcher(query.text()).replaceAll("\"$0\"");
        return SearchBackend.get(
                url.replaceFirst("/search/*$", ""),
                "/search",
                Map.of("q", text, "format", "json", "language", language));
    }

    @Override
    public SearchPage read(int status, Map<String, Object> body) {
        if (status == 403) {
            throw SearchBackend.outage(
                    "SearXNG answered 403. Tell the user: its settings must have json in search.formats.");
        }
        if (status != 200 || !(body.get("results") instanceof List<?> results)) {
            throw SearchBackend.outage("SearXNG answered " + status + ", with no list of results. "
                    + Texts.sentence(Texts.cut(
                            String.valueOf(body.getOrDefault("error", "Try again later, or tell the user")), 300)));
        }
        List<SearchHit> hits = results.stream()
                .map(Json::asObject)
                .map(result -> new SearchHit(
                        Json.string(result, "title"), Json.string(result, "url"), Json.string(result, "content")))
                .toList();
        List<Object> silent = Json.asList(body.get("unresponsive_engines"));
        if (silent.isEmpty()) {
            return new SearchPage(hits, List.of());
        }
        String failed = "These engines of SearXNG did not answer: " + Texts.cut(Json.write(silent), 500) + ".";
        if (hits.isEmpty()) {
            throw SearchBackend.outage(failed + " Try again later, or tell the user.");
        }
        return new SearchPage(hits, List.of(failed + " Results may be missing."));
    }
}

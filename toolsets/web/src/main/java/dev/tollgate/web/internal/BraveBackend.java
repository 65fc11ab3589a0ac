package dev.tollgate.web.internal;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.jsoup.parser.Parser;

/** The Brave Search API's web search. */
final class BraveBackend implements SearchBackend {
    static final String URL = "https://api.search.brave.com";
    private static final int MAX_LENGTH = 400;
    private static final int MAX_WORDS = 50;

    private final String url;
    private final String key;

    BraveBackend(String url, String key) {
        this.url = url;
        this.key = key;
    }

    @Override
    public HttpGet request(SearchQuery query) {
        String text = query.text();
        if (text.codePointCount(0, text.length()) > MAX_LENGTH || text.split("(?U)\\s+", -1).length > MAX_WORDS) {
            throw ToolException.invalidArguments("A query, with the domains to include, is limited to " + MAX_LENGTH
                    + " characters and " + MAX_WORDS + " words. Shorten it.");
        }
        // A whole page costs the same as a part, and leaves more after the domains are filtered.
        HttpGet request = SearchBackend.get(
                url,
                "/res/v1/web/search",
                Map.of(
                        "q",
                        text,
                        "count",
                        "20",
                        "text_decorations",
                        "false",
                        "search_lang",
                        query.language().toLowerCase(Locale.ROOT),
                        "country",
                        query.region()));
        request.setHeader("X-Subscription-Token", key);
        return request;
    }

    @Override
    public SearchPage read(int status, Map<String, Object> body) {
        if (status != 200 || !"search".equals(body.get("type"))) {
            throw failure(status, Json.asObject(body.get("error")));
        }
        // A search that finds nothing has no "web" at all.
        Object results = Json.asObject(body.get("web")).get("results");
        if (body.get("web") != null && !(results instanceof List)) {
            throw SearchBackend.outage("Brave's reply has no list of results. Tell the user.");
        }
        String altered = Json.string(Json.asObject(body.get("query")), "altered");
        return new SearchPage(
                Json.asList(results).stream()
                        .map(Json::asObject)
                        .map(result -> new SearchHit(
                                text(result, "title"), Json.string(result, "url"), text(result, "description")))
                        .toList(),
                altered.isEmpty()
                        ? List.of()
                        : List.of("Brave corrected the query to: " + Texts.cut(altered, MAX_LENGTH)));
    }

    private static String text(Map<String, Object> result, String member) {
        return Parser.unescapeEntities(Json.string(result, member), true);
    }

    private ToolException failure(int status, Map<String, Object> error) {
        String code = Json.string(error, "code");
        String said =
                ("Brave answered " + status + " " + code + " " + Json.string(error, "detail")).replace(key, "[secret]");
        String reason = Texts.sentence(Texts.cut(said.strip(), 400));
        if (code.equals("VALIDATION")) {
            return ToolException.invalidArguments(reason + " Try another language or region, or none.");
        }
        // A wrong key is a 422 too.
        boolean lasting = (status >= 400 && status < 500 && status != 429) || code.equals("QUOTA_LIMITED");
        return SearchBackend.outage(reason
                + (lasting
                        ? " Tell the user to check the api_key and its plan."
                        : " Try again later, or tell the user."));
    }
}

package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenApiRequestTest extends RestFixture {
    private void shop(String... operations) {
        open(api().openapi(SHOP.resolve("shop.yaml"), operations));
    }

    @Test
    void parametersAreWrittenInTheirStyles() {
        open(api().query("api_key", "k3y-k3y").openapi(SHOP.resolve("shop.yaml"), "items/get", "GET /styles/*"));
        Seen get = sent("items_get", """
                {'id': 'é ?#', 'id_query': 3, 'tag': ['a&b', 'c'], 'csv': ['a,b', 'c'], 'pipe': ['a', 'b'],
                 'space': ['a', 'b'], 'filter': {'a': {'b': 1}}, 'more': {'x': 1e3}, 'where': {'n': 1}, 'X-Trace': ['a', 'b'], 'theme': 'a; b=c'}""");
        assertThat(get.line())
                .isEqualTo("GET /api/items/%C3%A9%20%3F%23?id=3&tag=a%26b&tag=c&csv=a%2Cb,c&pipe=a%7Cb"
                        + "&space=a%20b&filter%5Ba%5D%5Bb%5D=1&x=1000&$where=%7B%22n%22%3A1%7D&api_key=k3y-k3y");
        assertThat(get.headers().getFirst("X-Trace")).isEqualTo("a,b");
        assertThat(get.headers().getFirst("Cookie")).isEqualTo("theme=a%3B%20b%3Dc");
        assertThat(get.headers().getFirst("Authorization")).isEqualTo("Bearer " + TOKEN);
        assertThat(sent("GET_styles_label_matrix_plain", "{'label': [1, 2], 'matrix': [3, 4], 'plain': {'a': 5}}")
                        .line())
                .isEqualTo("GET /api/styles/.1.2/;matrix=3;matrix=4/a,5?api_key=k3y-k3y");
        assertThat(gate.tools()).hasSize(2).allMatch(Tool::isReadOnly);
    }

    @Test
    void argumentStaysAValue() {
        open(api().query("api_key", "k3y-k3y").openapi(SHOP.resolve("shop.yaml"), "items_get"));
        for (String id : List.of("", ".", "..", "../x", "a/b", "a\\b", "%2e%2E", "a%2Fb", "..;x", "export", "EXPORT")) {
            assertThat(gate.call("items_get", Map.of("id", id)).error())
                    .as(id)
                    .get()
                    .matches(ErrorCode::isRefusal);
        }
        for (String more : List.of(
                "'X-Trace': ['a\\r\\nB: c']",
                "'Host': 'a'",
                "'api_key': 'a'",
                "'more': {'api_key': 1}",
                "'more': {'tag': 1}",
                "'pipe': ['a|b']")) {
            assertThat(call("items_get", "{'id': '1', " + more + "}").error())
                    .as(more)
                    .contains(ErrorCode.INVALID_ARGUMENTS);
        }
        assertThat(seen).isEmpty();
    }

    @Test
    void anyPathValueArrivesWholeOrIsRefused() {
        open(api().allowEncodedSlashes(true).openapi(SHOP.resolve("shop.yaml"), "items/get"));
        assertThat(sent("items_get", "{'id': 'a/b'}").line()).isEqualTo("GET /api/items/a%2Fb");
        Random random = new Random(1);
        String letters = "a./\\%2eF?#;+ é@:";
        for (int i = 0; i < 100; i++) {
            String id = random.ints(1 + random.nextInt(5), 0, letters.length())
                    .mapToObj(at -> letters.substring(at, at + 1))
                    .collect(Collectors.joining());
            seen.clear();
            if (gate.call("items_get", Map.of("id", id)).isError()) {
                assertThat(id).contains(".");
                assertThat(seen).isEmpty();
            } else {
                URI uri = URI.create(seen.get(0).line().substring(4));
                assertThat(uri.getRawPath().split("/", -1)).hasSize(4);
                assertThat(uri.getPath()).isEqualTo("/api/items/" + id);
                assertThat(URI.create("/" + uri.getRawPath().substring(1).replace("%2F", "/"))
                                        .getPath() + "/")
                        .doesNotContain("/../");
            }
        }
    }

    @Test
    void jsonBodyKeepsNullsAndGainsNoDefaults() {
        shop("patchItem");
        String body =
                "{'name':'a','colour':null,'parent':null,'extra':null,'parts':[{'name':'b','colour':'no','parent':null}]}";
        Seen patch = sent("patchItem", "{'id': '1', 'body_query': 'x', 'body': " + body + "}");
        assertThat(patch.line()).isEqualTo("PATCH /api/items/1?body=x");
        assertThat(patch.body()).isEqualTo(body.replace('\'', '"'));
        assertThat(call("patchItem", "{'id': '1', 'body': {'name': 'a', 'parts': [{'name': 'b', 'stock': 0}]}}")
                        .text())
                .contains("parts[0].stock");
        assertThat(Json.write(gate.tools().get(0).inputSchema()))
                .contains("The API's default: 0.")
                .doesNotContain("\"default\"", "nullable");
    }

    @Test
    void nullInAJsonBodyIsSentThoughTheDocumentDoesNotNameIt() {
        shop("patchItem");

        Seen patch = sent("patchItem", "{'id': '1', 'body_query': null, 'body': {'name': 'a', 'stock': null}}");

        assertThat(patch.line()).isEqualTo("PATCH /api/items/1");
        assertThat(patch.body()).isEqualTo("{\"name\":\"a\",\"stock\":null}");
        assertThat(sent("patchItem", "{'id': '1', 'body': null}").body()).isEmpty();
    }

    @Test
    void modernDocumentCountsWhatStandsBesideAReference() {
        open(api().openapi(SHOP.resolve("modern.json"), "*"));
        assertThat(sent("putNote", "{'body': {'kind': 'né', 'due': null, 'cost': 0.10000000000000000001}}")
                        .body())
                .isEqualTo("{\"kind\":\"né\",\"due\":null,\"cost\":0.10000000000000000001}");
        assertThat(call("putNote", "{'body': {}}").text()).contains("body.kind\" is missing");
    }

    @Test
    void formsAndFilesAreEncoded() {
        shop("order", "upload");
        assertThat(sent("order", "{'body': {'a': 'é&', 'n': [1, 2], 'meta': {'k': true}, 'o': {'p': 1}}}")
                        .body())
                .isEqualTo("a=%C3%A9%26&n=1&n=2&meta%5Bk%5D=true&o=%7B%22p%22%3A1%7D");
        assertThat(sent(
                                "upload",
                                "{'body': {'title': 'é', 'photo': {'base64': 'aGk=', 'filename': 'é.png', 'content_type': 'image/png'}}}")
                        .body())
                .contains(
                        "name=\"photo\"; filename=\"é.png\"\r\nContent-Type: image/png\r\n\r\nhi\r\n", "\r\n\r\né\r\n");
        assertThat(call("upload", "{'body': {'photo': {'text': '', 'filename': 'a\\r\\nb'}}}")
                        .error())
                .contains(ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void mistakesStopTheStart() {
        assertThatThrownBy(() -> shop("remote")).hasMessageContaining("is remote, and is not fetched");
        assertThatThrownBy(() -> shop("patchIten")).hasMessageContaining("Did you mean \"patchItem\"?");
        assertThatThrownBy(() -> open(api().allowedRequests("/items"))).hasMessageContaining("GET /customers/*");
        assertThatThrownBy(() ->
                        new OpenApiFiles(SHOP.resolve("shop.yaml")).follow("../a.yaml", SHOP.resolve("shop.yaml")))
                .hasMessageContaining("leaves the document's folder");
    }

    @Test
    void unreadableDocumentIsExplained(@TempDir Path folder) throws IOException {
        Path latin = Files.writeString(folder.resolve("latin.yaml"), "openapi: 3.0.3\ninfo: café\n", ISO_8859_1);
        assertThatThrownBy(() -> open(api().openapi(latin, "*"))).hasMessageContaining("Save it as UTF-8");
        Path tabbed = Files.writeString(folder.resolve("tabbed.yaml"), "paths:\n\t/a: {}\n");
        assertThatThrownBy(() -> open(api().openapi(tabbed, "*"))).hasMessageContainingAll("line 2", "TAB");
    }

    @Test
    void listedRequestsNeedNoDocument() {
        open(api().allowedRequests("GET /items/*", "GET /files/**", "POST /items"));
        assertThat(sent("http_get", "{'path': '/items/a%20b c', 'query': {'n': [1, 2]}}")
                        .line())
                .isEqualTo("GET /api/items/a%20b%20c?n=1&n=2");
        assertThat(sent("http_get", "{'path': '/files/a/b'}").line()).isEqualTo("GET /api/files/a/b");
        assertThat(sent("http_post", "{'path': '/items', 'body': {'a': null}}").body())
                .isEqualTo("{\"a\":null}");
        for (String path : List.of(
                "/items",
                "/items/",
                "/items/a/b",
                "/items/..",
                "/files/../x",
                "/files/%2e%2e/x",
                "//items/a",
                "/items/a?b",
                "/items/%61",
                "/items/a%2Fb",
                "items/a")) {
            assertThat(gate.call("http_get", Map.of("path", path)).error())
                    .as(path)
                    .get()
                    .matches(ErrorCode::isRefusal);
        }
        assertThat(seen).hasSize(3);
    }
}

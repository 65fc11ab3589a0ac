package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestGuardTest extends RestFixture {
    @Test
    void valueCannotSpellAnAllowedOperationAndSoPassItsRules() {
        open(api().openapi(SHOP.resolve("shop.yaml"), "items/get", "exportAll"));
        assertThat(call("items_get", "{'id': 'export'}").error()).contains(ErrorCode.DENIED);
        assertThat(seen).isEmpty();
        assertThat(sent("exportAll", "{}").line()).isEqualTo("GET /api/items/export");
    }

    @Test
    void nullParameterIsLeftOut() {
        open(api().allowedRequests("GET /items"));
        assertThat(sent("http_get", "{'path': '/items', 'query': {'a': null, 'b': ''}}")
                        .line())
                .isEqualTo("GET /api/items?b=");
    }

    @Test
    void writeThatMayHaveRunSaysSo() {
        open(api().allowedRequests("GET /*", "POST /*"));
        for (int status : new int[] {302, 400, 500, 504}) {
            serve("/api/" + status, status, new byte[0]);
            String arguments = "{'path': '/" + status + "'}";
            assertThat(call("http_post", arguments).text().contains("may have taken effect"))
                    .as("status " + status)
                    .isEqualTo(status != 400);
            assertThat(call("http_get", arguments).text()).doesNotContain("may have taken effect");
        }
    }

    @Test
    void eachPartOfACredentialIsHidden() {
        open(api().header("Authorization", "Token token=\"first-0123\", nonce=second-0123")
                .allowedRequests("GET /*"));
        serve("/api/echo", 401, "first-0123 and second-0123 are unknown".getBytes(UTF_8));
        assertThat(call("http_get", "{'path': '/echo'}").text()).endsWith("[secret] and [secret] are unknown");
    }

    @Test
    void credentialWithSpacesIsHiddenWhole() {
        open(api().header("X-Api-Key", "Ab1d Ef2h Ij3l")
                .query("password", "open sesame 42")
                .allowedRequests("GET /*"));
        serve("/api/echo", 401, "Ab1d Ef2h Ij3l, ?password=open%20sesame%2042".getBytes(UTF_8));
        assertThat(call("http_get", "{'path': '/echo'}").text()).endsWith("\n[secret], ?password=[secret]");
    }

    @Test
    void fileCannotPassForAForm(@TempDir Path folder) throws IOException {
        Path document = Files.writeString(folder.resolve("api.yaml"), """
                openapi: 3.1.0
                paths: {/files: {post: {operationId: save, requestBody: {content: {application/octet-stream: {}}}}}}
                """);
        open(api().openapi(document, "save"));
        assertThat(call("save", "{'body': {'text': 'a=b', 'content_type': '" + BodyFormat.FORM + "'}}")
                        .error())
                .contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(sent("save", "{'body': {'text': 'a=b', 'content_type': 'text/csv'}}")
                        .body())
                .isEqualTo("a=b");
    }

    @Test
    void refusedConnectionSaysThatNothingWasSent() {
        open(api().allowedRequests("POST /items"));
        server.stop(0);
        assertThat(call("http_post", "{'path': '/items'}").text())
                .contains("No complete answer")
                .doesNotContain("may have taken effect");
    }
}

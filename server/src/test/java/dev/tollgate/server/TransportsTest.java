package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.StreamClient;
import dev.tollgate.server.support.WebClient;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransportsTest {
    @Nested
    class LegacyStdio extends TransportContract {
        @Override
        Client connect() {
            return overStdio(false);
        }

        @Test
        void brokenLinesGetErrorsAndTheNextOneIsServed() {
            limits.maxRequest = ByteSize.kibibytes(100);
            StreamClient client = (StreamClient) connect().opened();
            List.of(
                            "{broken",
                            "",
                            "\r",
                            "[1]",
                            "{\"jsonrpc\":\"2.0\",\"id\":null,\"method\":\"ping\"}",
                            "{\"jsonrpc\":\"1.0\",\"id\":90,\"method\":\"ping\"}",
                            "{\"jsonrpc\":\"2.0\",\"id\":91,\"id\":92}",
                            "[".repeat(65) + "]".repeat(65),
                            "x".repeat(300_000),
                            "{\"jsonrpc\":\"2.0\",\"id\":\"stray\",\"result\":{}}")
                    .forEach(client::sendLine);
            assertThat(Client.text(client.call("echo", Map.of()))).isEqualTo("hello");
            assertThat(client.received.stream()
                            .map(message -> Json.asObject(message.get("error")).get("code")))
                    .containsExactly(null, -32700L, -32600L, -32600L, -32600L, -32700L, -32700L, -32600L, null);
            assertThat(client.received.toString()).contains("maximum allowed (64", "over the limit of 100KiB");
        }

        @Test
        void requestOverALimitIsAnsweredByItsId() {
            limits.maxRequest = ByteSize.kibibytes(100);
            StreamClient client = (StreamClient) connect().opened();
            assertThat(client.errorCode(client.start("echo", Map.of("text", "x".repeat(300_000)))))
                    .isEqualTo(-32600L);
            client.sendLine(
                    "{\"params\":{\"id\":1,\"a\":\"" + "x".repeat(300_000) + "\"},\"jsonrpc\":\"2.0\",\"id\":77}");
            assertThat(client.errorCode(77)).isEqualTo(-32600L);
            assertThat(client.errorCode(client.start(
                            "echo", Map.of("text", Json.parse("[".repeat(70) + "]".repeat(70))))))
                    .isEqualTo(-32700L);
        }

        @ParameterizedTest
        @CsvSource({"2024-11-05,2024-11-05", "2025-06-18,2025-06-18", "2031-01-01,2025-11-25"})
        void versionIsNegotiated(String asked, String agreed) {
            Client client = connect();
            assertThat(client.errorCode(
                            client.request("initialize", Map.of("protocolVersion", asked, "capabilities", 5))))
                    .isEqualTo(-32602L);
            assertThat(client.result(client.request(
                            "initialize", Map.of("protocolVersion", asked, "capabilities", Map.of("novel", Map.of())))))
                    .containsEntry("protocolVersion", agreed);
        }
    }

    @Nested
    class ModernStdio extends TransportContract {
        @Override
        Client connect() {
            return overStdio(true);
        }

        @Test
        void callThatNeedsTwoApprovalsGetsBothThroughTheForm() {
            builder.approval("pay").interceptor((call, next) -> next.proceed(call.withArguments(Map.of("amount", 2))));
            Client client = connect();
            client.open(Map.of("elicitation", Map.of()));
            Map<String, Object> result = client.call("pay", Map.of("amount", 1));
            for (int round = 0; round < 3 && result.containsKey("requestState"); round++) {
                result = client.result(client.request(
                        "tools/call",
                        Map.of(
                                "name",
                                "pay",
                                "arguments",
                                Map.of("amount", 1),
                                "requestState",
                                result.get("requestState"),
                                "inputResponses",
                                Map.of("approval", Map.of("action", "accept", "content", Map.of("approve", true))))));
            }
            assertThat(Client.text(result)).isEqualTo("{\"paid\":2}");
        }

        @Test
        void unknownVersionIsRefusedWithThoseSupported() {
            Client client = connect();
            long id = client.request(
                    "tools/list", Map.of("_meta", Map.of("io.modelcontextprotocol/protocolVersion", "2031-01-01")));
            assertThat(client.errorCode(id)).isEqualTo(-32022L);
            assertThat(client.response(id).toString()).contains("supported=[2026-07-28");
        }
    }

    @Nested
    class LegacyHttp extends TransportContract {
        @Override
        Client connect() {
            return new WebClient(false, serve());
        }
    }

    @Nested
    class ModernHttp extends TransportContract {
        @Override
        Client connect() {
            return new WebClient(true, serve());
        }
    }

    @Nested
    class LegacyStatelessHttp extends TransportContract {
        @Override
        Client connect() {
            http.stateless = true;
            return new WebClient(false, serve());
        }

        @Override
        boolean remembersTheClient() {
            return false;
        }
    }

    @Nested
    class ModernStatelessHttp extends TransportContract {
        @Override
        Client connect() {
            http.stateless = true;
            return new WebClient(true, serve());
        }
    }
}

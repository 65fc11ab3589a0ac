package example.spring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tollgate.server.TollgateServer;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

class LoansApplicationTest {
    private static final String TOKEN = "a-token-for-this-test";

    @Test
    void clientBorrowsInItsOwnName() {
        try (ConfigurableApplicationContext spring = SpringApplication.run(LoansApplication.class, "--loans.port=0", "--loans.token=" + TOKEN);
                McpSyncClient client = McpClient.sync(HttpClientStreamableHttpTransport.builder(spring.getBean(TollgateServer.class).endpoint().resolve("/").toString())
                        .requestBuilder(HttpRequest.newBuilder().header("Authorization", "Bearer " + TOKEN)).build()).build()) {
            assertTrue(AopUtils.isCglibProxy(spring.getBean(Loans.class)));
            client.initialize();
            assertEquals(List.of("Lends a book for three weeks."), client.listTools().tools().stream().map(McpSchema.Tool::description).toList());
            String loan = client.callTool(McpSchema.CallToolRequest.builder("borrow").arguments(Map.of("title", "Emma")).build()).content().toString();
            assertTrue(loan.contains("{\"member\":\"token\",\"title\":\"Emma\",\"due\":\"2"), loan);
        }
    }
}

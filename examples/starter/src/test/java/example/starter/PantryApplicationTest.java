package example.starter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tollgate.boot.McpEndpoint;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

class PantryApplicationTest {
    @Test
    void clientGetsTheAnswerAndAReminder(@TempDir Path home) {
        try (ConfigurableApplicationContext spring = SpringApplication.run(PantryApplication.class, "--tollgate.http.port=0", "--tollgate.home=" + home);
                McpSyncClient client = McpClient.sync(HttpClientStreamableHttpTransport.builder(spring.getBean(McpEndpoint.class).uri().orElseThrow().resolve("/").toString()).build()).build()) {
            client.initialize();
            McpSchema.CallToolResult result = client.callTool(McpSchema.CallToolRequest.builder("stock").arguments(Map.of("item", "tea")).build());
            assertEquals(List.of("12", "stock: 1/20 calls used, 19 remaining."),
                    result.content().stream().map(block -> ((McpSchema.TextContent) block).text()).toList());
        }
    }
}

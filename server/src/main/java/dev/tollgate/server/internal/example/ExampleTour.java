package dev.tollgate.server.internal.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.mcp.McpForms;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.client.McpClient;
import io.modelcontextprotocol.modern.client.McpSyncClient;
import io.modelcontextprotocol.modern.client.transport.StdioMcpClientTransport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Drives the sample server with the SDK's client, prints what it answers, and checks every answer. */
public final class ExampleTour {
    /** Long enough for a first install of Python packages. */
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final SampleShop shop;
    private final List<String> deps;
    private final Consumer<String> out;
    private int steps;
    private int failures;

    public ExampleTour(SampleShop shop, List<String> deps, Consumer<String> out) {
        this.shop = shop;
        this.deps = deps;
        this.out = out;
    }

    /** Returns whether every step gave what it should. */
    public boolean run() throws IOException, InterruptedException {
        Process server =
                shop.start(deps.isEmpty() ? List.of("stdio") : List.of("stdio", "--deps", String.join(",", deps)));
        try (StdioMcpClientTransport transport = StdioMcpClientTransport.builder(
                        server.getInputStream(), server.getOutputStream())
                .start()) {
            calls(McpClient.sync(transport)
                    .clientInfo(McpSchema.Implementation.builder("tollgate-example", "1")
                            .build())
                    .roundTimeout(PATIENCE)
                    .formElicitation(this::approve)
                    .build());
        } catch (RuntimeException e) {
            failures++;
            out.accept("   FAILED: the server stopped answering: " + Texts.reason(e));
        } finally {
            server.getOutputStream().close();
            if (!server.waitFor(30, TimeUnit.SECONDS)) {
                server.destroyForcibly();
            }
        }
        heading("Every call left a signed receipt", "tollgate receipts verify");
        Process verify = shop.start(List.of("receipts", "verify"));
        String report = new String(verify.getInputStream().readAllBytes(), UTF_8);
        check(report, verify.waitFor() == 0 && report.contains("receipts verified"));
        out.accept(
                failures == 0
                        ? "\nAll " + steps + " steps gave what they should."
                        : "\n" + failures + " of the steps FAILED.");
        return failures == 0;
    }

    private void calls(McpSyncClient client) {
        out.accept("Connected over stdio. Tools: "
                + client.listTools().list().tools().stream()
                        .map(McpSchema.Tool::name)
                        .collect(Collectors.joining(", ")));
        step(
                client,
                "A query",
                "query",
                Map.of("sql", "SELECT name, city FROM customers ORDER BY id LIMIT 2"),
                "",
                "[\"Żabka Deli\",\"Kraków\"]");
        step(
                client,
                "A write is refused, and costs no budget",
                "query",
                Map.of("sql", "DELETE FROM orders"),
                "denied",
                "1/3 calls used");
        step(client, "A Java method", "balance", Map.of(), "", "25000");
        step(
                client,
                "Policy denies a large payment",
                "send_payment",
                Json.object("to", "Acme", "amount", 20_000),
                "denied",
                "Payments stop at 10,000.");
        step(
                client,
                "A smaller one needs a person's approval",
                "send_payment",
                Json.object("to", "Acme", "amount", 500),
                "",
                "24500");
        step(
                client,
                "A reactive method is run to its end",
                "payments",
                Map.of(),
                "",
                "[{\"to\":\"Acme\",\"amount\":500,");
        script(client, "A Python script", "statistics.py", "<return_value>\n4.5\n");
        script(client, "A script with dates", "dates.py", "2024-03-01 is a Friday");
        if (deps.stream().anyMatch(name -> name.matches("(?i)numpy\\b.*"))) {
            script(client, "A script with numpy", "numpy.py", "<return_value>\n30\n");
        }
        script(client, "A script that calls another tool, through the gate", "totals.py", "2/3 calls used");
        step(
                client,
                "The budget runs out",
                "query",
                Map.of("sql", "SELECT count(*) AS orders FROM orders"),
                "",
                "This tool's budget is exhausted.");
        step(
                client,
                "So the next query is refused",
                "query",
                Map.of("sql", "SELECT 1"),
                "budget_exhausted",
                "3/3 calls used");
    }

    private void script(McpSyncClient client, String title, String file, String expected) {
        String code = Resources.text(ExampleTour.class, file).strip();
        heading(title, "run_python_code\n" + code.indent(2));
        McpSchema.CallToolResult result = client.tool("run_python_code")
                .arguments(Map.of("python_code", code))
                .call();
        check(
                text(result),
                text(result).contains("<status>success</status>")
                        && text(result).contains(expected));
    }

    private void step(
            McpSyncClient client,
            String title,
            String tool,
            Map<String, Object> arguments,
            String error,
            String expected) {
        heading(title, tool + " " + Json.write(arguments));
        McpSchema.CallToolResult result = client.tool(tool).arguments(arguments).call();
        check(
                text(result),
                Json.string(Json.asObject(result.meta()), McpForms.ERROR_META).equals(error)
                        && text(result).contains(expected));
    }

    private McpSchema.ElicitResult approve(McpSchema.ElicitFormRequest request) {
        print("?", request.message().replaceAll("\\n+", " ") + " (the example says yes)");
        return McpSchema.ElicitResult.builder(McpSchema.ElicitResult.Action.ACCEPT)
                .content(Map.of("approve", true))
                .build();
    }

    private void heading(String title, String request) {
        out.accept("\n" + ++steps + ". " + title);
        print(">", request);
    }

    private void check(String answer, boolean right) {
        print("<", answer);
        if (!right) {
            failures++;
            out.accept("   FAILED: that is not the expected answer.");
        }
    }

    private void print(String mark, String text) {
        out.accept("   " + mark + " " + text.strip().replace("\n", "\n     "));
    }

    private static String text(McpSchema.CallToolResult result) {
        return result.content().stream()
                .filter(McpSchema.TextContent.class::isInstance)
                .map(block -> ((McpSchema.TextContent) block).text())
                .collect(Collectors.joining("\n"));
    }
}

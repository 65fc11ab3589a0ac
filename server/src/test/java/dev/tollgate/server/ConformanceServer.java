package dev.tollgate.server;

import dev.tollgate.Content;
import dev.tollgate.LogLevel;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.site.HttpSite;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** The tools that MCP's conformance suite expects. It prints its URL, and serves until its input ends. */
public final class ConformanceServer {
    private static final Content IMAGE =
            new Content.Media("image/png", Base64.getEncoder().encodeToString(picture()));
    private static final Content SOUND =
            new Content.Media("audio/wav", "UklGRiQAAABXQVZFZm10IBAAAAABAAEAQB8AAEAfAAABAAgAZGF0YQAAAAA=");
    private static final Content DOCUMENT = new Content.Resource("test://document", "text/plain", "A document.");

    private ConformanceServer() {}

    public static void main(String[] arguments) throws IOException {
        Map<String, Tool.Handler> handlers = new LinkedHashMap<>();
        handlers.put("test_simple_text", (given, context) -> "Plain text.");
        handlers.put("test_image_content", (given, context) -> ToolResult.of(List.of(IMAGE)));
        handlers.put("test_audio_content", (given, context) -> ToolResult.of(List.of(SOUND)));
        handlers.put("test_embedded_resource", (given, context) -> ToolResult.of(List.of(DOCUMENT)));
        handlers.put(
                "test_multiple_content_types",
                (given, context) -> ToolResult.of(List.of(new Content.Text("Three kinds:"), IMAGE, DOCUMENT)));
        handlers.put("test_error_handling", (given, context) -> {
            throw new IllegalStateException("This tool always fails.");
        });
        Stream.of("test_tool_with_logging", "test_logging_tool", "test_tool_with_progress")
                .forEach(name -> handlers.put(name, (given, context) -> {
                    for (int done = 0; done <= 100; done += 50) {
                        context.log(LogLevel.INFO, "At " + done + "%.");
                        context.progress(done, 100, "");
                        Thread.sleep(50);
                    }
                    return "Done.";
                }));
        Stream.of("elicitation", "request_state", "tampered_state")
                .forEach(name ->
                        handlers.put("test_input_required_result_" + name, (given, context) -> "Approved: state-ok."));
        handlers.put("test_streaming_elicitation", (given, context) -> "Approved.");

        AtomicReference<Runnable> reload = new AtomicReference<>();
        handlers.put("test_reloaded", (given, context) -> "Here for now.");
        handlers.put("test_trigger_tool_change", (given, context) -> {
            reload.get().run();
            return "Changed.";
        });

        GateBuilder builder = withApprovals().inMemoryStore();
        handlers.forEach((name, handler) -> builder.tool(
                Tool.builder(name).description("For the conformance suite.").build(handler)));
        builder.tool(Tool.builder("json_schema_2020_12_tool")
                .description("Has a schema with the keywords of draft 2020-12.")
                .inputSchema(Json.parseObject(Resources.text(ConformanceServer.class, "rich-schema.json")))
                .build((given, context) -> given));
        builder.tool(Tool.builder("test_custom_headers")
                .description("Has an argument that clients mirror in a header.")
                .inputSchema(Map.of(
                        "type",
                        "object",
                        "required",
                        List.of("region"),
                        "properties",
                        Map.of("region", Map.of("type", "string", "x-mcp-header", "Region"))))
                .build((given, context) -> given));
        HttpSettings settings = new HttpSettings();
        settings.port = 0;
        try (Gate gate = builder.build();
                HttpSite site = HttpSite.serve(gate, settings, new ServerLimits())) {
            reload.set(() -> {
                boolean shown = gate.published().get("test_reloaded").roles().isEmpty();
                gate.reconfigure(shown ? withApprovals().roles("test_reloaded", "nobody") : withApprovals());
                site.announceChanges();
            });
            System.out.println(site.address("/mcp"));
            System.in.readAllBytes();
        }
    }

    private static GateBuilder withApprovals() {
        return Gate.builder()
                .approval("test_input_required_*")
                .approval("test_streaming_elicitation")
                .approvalTimes(Duration.ZERO, Duration.ofMinutes(5));
    }

    private static byte[] picture() {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        try {
            javax.imageio.ImageIO.write(
                    new java.awt.image.BufferedImage(1, 1, java.awt.image.BufferedImage.TYPE_INT_RGB), "png", png);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return png.toByteArray();
    }
}

package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.CallChannel;
import dev.tollgate.ConfigException;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.PublishedTool;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Moments;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.mcp.McpForms;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that list, call and judge tools without a client. */
final class ToolCommands {
    private ToolCommands() {}

    /** Whoever can run these commands can read the config and the store, so they may act as anyone. */
    static final class Caller {
        @Option(names = "--principal", paramLabel = "NAME", description = "Act as this principal. Default: local.")
        String name = Principal.LOCAL.name();

        @Option(names = "--role", paramLabel = "ROLE", description = "A role of that principal.")
        List<String> roles = new ArrayList<>();

        @Option(names = "--claims", paramLabel = "JSON", description = "The claims of that principal.")
        String claims = "{}";

        Principal principal() {
            return new Principal(name, Set.copyOf(roles), object("--claims", claims));
        }
    }

    /** A tool's name and arguments. */
    static final class Invocation {
        @Parameters(index = "0", paramLabel = "TOOL", description = "The tool's published name.")
        String tool = "";

        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "JSON",
                description = "The arguments, or - to read them from standard input.")
        String arguments = "{}";

        @Mixin
        Caller caller = new Caller();

        ToolCall toCall(RootCommand root) throws IOException {
            String text = arguments;
            if (text.equals("-")) {
                ByteSize limit = root.config().limits().maxRequest;
                byte[] bytes = System.in.readNBytes(Math.toIntExact(limit.bytes() + 1));
                if (bytes.length > limit.bytes()) {
                    throw new IllegalArgumentException("The arguments are over the limit of " + limit + ".");
                }
                text = TextFiles.decode(bytes);
            }
            return ToolCall.of(tool, object("The arguments", text))
                    .withPrincipal(caller.principal())
                    .withRun(requireNonNullElse(root.checkedRun(), ToolCall.DEFAULT_RUN));
        }
    }

    static Map<String, Object> object(String what, String json) {
        try {
            return Json.parseObject(json);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(
                    "",
                    what + " must be a JSON object, such as '{\"name\": \"value\"}': "
                            + Texts.sentence(Texts.reason(e)),
                    e);
        }
    }

    @Command(description = "Lists the tools that a client would see.")
    static final class ListTools implements Runnable {
        @Option(names = "--json", description = "Prints the tools/list result.")
        boolean json;

        @Mixin
        Caller caller = new Caller();

        private final RootCommand root;

        ListTools(RootCommand root) {
            this.root = root;
        }

        @Override
        public void run() {
            try (Gate gate = root.config().gate()) {
                Principal principal = caller.principal();
                List<PublishedTool> entries = gate.published().values().stream()
                        .filter(tool -> tool.isVisibleTo(principal))
                        .toList();
                if (json) {
                    root.terminal.line(Json.write(
                            Map.of("tools", entries.stream().map(McpForms::tool).toList())));
                } else {
                    entries.forEach(entry -> root.terminal.line(describe(entry.tool())));
                }
            }
        }

        private static String describe(Tool tool) {
            List<Object> required = Json.asList(tool.inputSchema().get("required"));
            return Json.asObject(tool.inputSchema().get("properties")).keySet().stream()
                            .map(name -> required.contains(name) ? name : name + "?")
                            .collect(Collectors.joining(
                                    ", ", tool.name() + "(", tool.isReadOnly() ? ")  read-only" : ")"))
                    + "\n    "
                    + tool.description().lines().findFirst().orElse("").replaceFirst("(?<=\\.) (?=[A-Z]).*", "");
        }
    }

    @Command(description = "Calls a tool through the gate. Exits with 1 if the result is an error.")
    static final class Call implements Callable<Integer> {
        @Option(names = "--json", description = "Prints the whole tools/call result.")
        boolean json;

        @Mixin
        Invocation invocation = new Invocation();

        private final RootCommand root;

        Call(RootCommand root) {
            this.root = root;
        }

        @Override
        public Integer call() throws IOException {
            ToolCall call = invocation.toCall(root);
            ServedGate serving = new ServedGate(root.config());
            CallChannel channel = new CallChannel() {
                @Override
                public void progress(double done, double total, String message) {
                    if (!message.isEmpty()) {
                        System.err.println(Texts.visible(message));
                    }
                }
            };
            CompletableFuture<ToolResult> outcome = new CompletableFuture<>();
            // Ctrl-C stops the real work, and the call still gets its receipt.
            serving.onStop(() -> {
                channel.cancel();
                outcome.completeOnTimeout(
                                ToolResult.error(ErrorCode.CANCELLED, "The call was cancelled."), 5, TimeUnit.SECONDS)
                        .join();
            });
            ToolResult result = serving.gate.call(call, channel);
            outcome.complete(result);
            if (json) {
                root.terminal.line(Json.write(
                        McpForms.result(result, serving.gate.published().get(call.tool()))));
            } else {
                result.withNotes(List.of())
                        .blocks()
                        .forEach(block -> root.terminal.line(
                                block instanceof Content.Media media
                                        ? "(" + media.mimeType() + "; --json prints it)"
                                        : block.payload()));
                result.notes().forEach(System.err::println);
            }
            return result.isError() ? 1 : 0;
        }
    }

    @Command(description = "Tries the rules.", synopsisSubcommandLabel = "COMMAND")
    static final class Policy {
        private final RootCommand root;

        Policy(RootCommand root) {
            this.root = root;
        }

        @Command(
                description =
                        "Prints the verdict on a call, and runs nothing. Exits with 0 for allow, 1 for deny and 3 for approval.")
        int test(@Mixin Invocation invocation) throws IOException {
            try (Gate gate = root.config().gate()) {
                Map<String, Object> verdict = gate.verdict(invocation.toCall(root));
                root.terminal.line(Json.write(verdict));
                return switch (Json.string(verdict, "verdict")) {
                    case "allow" -> 0;
                    case "approval" -> 3;
                    default -> 1;
                };
            }
        }

        @Command(
                description =
                        "Judges past calls by this config, runs nothing, and lists those whose verdict would change or cannot be told. Exits with 3 if any would change.")
        int replay(
                @Option(
                                names = "--since",
                                paramLabel = "WHEN",
                                description = "A day (2026-03-17, tuesday), a time, or an age (36h).")
                        @Nullable
                        String since,
                @Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
            Instant from;
            try {
                from = since == null ? Instant.EPOCH : Moments.start(since, Clock.system(ZoneId.systemDefault()));
            } catch (IllegalArgumentException e) {
                throw new ConfigException(Texts.reason(e));
            }
            ReplayReport report = new ReplayReport(root.terminal, json);
            try (Gate gate = root.config().gate()) {
                gate.replay(from, report::add);
            }
            return report.finish() ? 3 : 0;
        }
    }
}

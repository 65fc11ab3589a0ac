package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.server.internal.config.ConfigSources;
import dev.tollgate.server.internal.config.ServerConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Writes a starter config, and prints what adds Tollgate to an MCP client.")
final class InitCommand implements Callable<Integer> {
    private static final List<String> CLIENTS = List.of("claude-code", "claude-desktop", "cursor", "vscode");

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: tollgate.yaml in TOLLGATE_HOME.")
    @Nullable
    Path file;

    @Option(
            names = "--client",
            paramLabel = "NAME",
            description = "claude-code, claude-desktop, cursor or vscode. Default: all.")
    @Nullable
    String client;

    private final RootCommand root;

    InitCommand(RootCommand root) {
        this.root = root;
    }

    @Override
    public Integer call() throws IOException {
        if (client != null && !CLIENTS.contains(client)) {
            throw new ConfigException("--client must be one of " + String.join(", ", CLIENTS) + "."
                    + Spelling.suggestion(client, CLIENTS));
        }
        ConfigSources sources = root.sources();
        Path named = file != null || sources.named().isEmpty()
                ? file
                : sources.named().get(0);
        Path target = (named == null ? sources.home().folder("").resolve("tollgate.yaml") : named)
                .toAbsolutePath()
                .normalize();
        if (Files.exists(target)) {
            root.terminal.line(target + " exists, and is left as it is.");
        } else {
            write(target, sources.databases());
        }
        root.terminal.line("Check it with: " + shell(List.of(Launcher.path(), "check", "--config", target.toString())));
        for (String name : client == null ? CLIENTS : List.of(client)) {
            root.terminal.line("\n" + snippet(name, List.of("stdio", "--config", target.toString())));
        }
        return 0;
    }

    private void write(Path target, List<String> databases) throws IOException {
        Path folder = Files.createDirectories(requireNonNull(target.getParent()));
        Home beside = new Home(folder);
        StringBuilder toolsets = new StringBuilder();
        for (int i = 0; i < databases.size(); i++) {
            String url = databases.get(i).matches("[A-Za-z][\\w+]+:.*")
                    ? databases.get(i)
                    : Path.of(databases.get(i)).toAbsolutePath().normalize().toString();
            String name = databases.size() == 1 ? "db" : "db" + (i + 1);
            toolsets.append("  ")
                    .append(name)
                    .append(":\n    type: sql\n    url: ")
                    .append(Json.write(url.replace("$", "$$")))
                    .append('\n')
                    .append(databases.size() == 1 ? "" : "    prefix: " + name + "_\n");
        }
        Path schema = folder.resolve("tollgate.schema.json");
        Files.writeString(
                beside.privateFile(target.getFileName().toString()),
                Resources.text(InitCommand.class, "starter.yaml").replace("@databases@\n", toolsets));
        Files.writeString(schema, Json.write(ServerConfig.builtInSchema()));
        root.terminal.line("Wrote " + target + ", and " + schema.getFileName() + " beside it for your editor.");
    }

    /** Clients pass on little of the environment, and the server must use the same store as the shell's commands. */
    private String snippet(String client, List<String> arguments) {
        boolean moved =
                !root.sources().environment().getOrDefault("TOLLGATE_HOME", "").isBlank();
        String home = root.sources().home().directory().toString();
        String server = "{\"command\": " + Json.write(Launcher.path()) + ", \"args\": " + Json.write(arguments)
                + (moved ? ", \"env\": " + Json.write(Map.of("TOLLGATE_HOME", home)) : "") + "}";
        String common = "\n  {\"mcpServers\": {\"tollgate\": " + server + "}}";
        return switch (client) {
            case "claude-code" ->
                "Claude Code: run\n  claude mcp add tollgate "
                        + (moved ? shell(List.of("--env", "TOLLGATE_HOME=" + home)) + " " : "") + "-- "
                        + shell(List.of(Launcher.path())) + " " + shell(arguments);
            case "claude-desktop" -> "Claude Desktop: add to claude_desktop_config.json" + common;
            case "cursor" -> "Cursor: add to .cursor/mcp.json" + common;
            default ->
                "VS Code: add to .vscode/mcp.json\n  {\"servers\": {\"tollgate\": {\"type\": \"stdio\", "
                        + server.substring(1) + "}}";
        };
    }

    private static String shell(List<String> words) {
        return words.stream()
                .map(word -> word.matches("[\\w./:=@\\\\-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}

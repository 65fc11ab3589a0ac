package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.config.BundleEdition;
import dev.tollgate.server.internal.config.ConfigSources;
import dev.tollgate.server.internal.config.ServerConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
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

    @Option(
            names = "--from",
            paramLabel = "CLIENT_CONFIG",
            description = "Puts the servers of a client's config file behind the gate.")
    @Nullable
    Path from;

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
        if (from != null) {
            return importFrom(from, target);
        }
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

    private int importFrom(Path source, Path target) throws IOException {
        if (Files.exists(target)) {
            throw new ConfigException(
                    target + " exists, and is left as it is. Name another: tollgate init FILE --from " + source);
        }
        Home beside = new Home(requireNonNull(target.getParent()));
        Path dotEnv = beside.directory().resolve(".env");
        String earlier = Files.exists(dotEnv) ? Files.readString(dotEnv, ISO_8859_1) : "";
        Set<String> defined = new HashSet<>(root.sources().environment().keySet());
        Pattern.compile("(\\w+)\\h*=").matcher(earlier).results().forEach(name -> defined.add(name.group(1)));
        ClientConfig imported = new ClientConfig(source, defined);
        if (!imported.values.secrets.isEmpty()) {
            if (earlier.contains("\0")) {
                throw new ConfigException(
                        dotEnv + " is not UTF-8, so the secrets cannot be added to it. Save it as UTF-8.");
            }
            Files.writeString(
                    beside.privateFile(".env"),
                    (earlier.isEmpty() || earlier.endsWith("\n") ? "" : "\n") + imported.values.dotEnv(),
                    StandardOpenOption.APPEND);
            root.terminal.line("Put " + String.join(", ", imported.values.secrets.keySet()) + " in " + dotEnv
                    + ". Keep that file out of version control.");
        }
        save(target, imported.yaml());
        imported.notes.forEach(note -> root.terminal.line(Texts.visible(note)));
        root.terminal.line("Check it with: " + shell(List.of(Launcher.path(), "check", "--config", target.toString())));
        String entry = server(List.of("stdio", "--config", target.toString()));
        root.terminal.line("\nIn " + source + ", replace " + Texts.visible(String.join(", ", imported.taken))
                + " with:\n  \"tollgate\": "
                + (imported.isVsCode ? "{\"type\": \"stdio\", " + entry.substring(1) : entry));
        return 0;
    }

    private void write(Path target, List<String> databases) throws IOException {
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
        String starter = Resources.text(InitCommand.class, "starter.yaml");
        if (BundleEdition.lacksPython()) {
            starter = starter.replaceFirst(
                    "(?s)\n  python:.*(?=\n@databases@)", databases.isEmpty() ? "\n  time: {type: time}" : "");
        }
        save(target, starter.replace("@databases@\n", toolsets));
    }

    private void save(Path target, String config) throws IOException {
        Path folder = Files.createDirectories(requireNonNull(target.getParent()));
        Path schema = folder.resolve("tollgate.schema.json");
        Files.writeString(new Home(folder).privateFile(target.getFileName().toString()), config);
        Files.writeString(schema, Json.write(ServerConfig.builtInSchema()));
        root.terminal.line("Wrote " + target + ", and " + schema.getFileName() + " beside it for your editor.");
    }

    /** Clients pass on little of the environment, and the server must use the same store as the shell's commands. */
    private String server(List<String> arguments) {
        return "{\"command\": " + Json.write(Launcher.path()) + ", \"args\": " + Json.write(arguments)
                + movedHome()
                        .map(home -> ", \"env\": " + Json.write(Map.of("TOLLGATE_HOME", home)))
                        .orElse("") + "}";
    }

    private Optional<String> movedHome() {
        return root.sources().environment().getOrDefault("TOLLGATE_HOME", "").isBlank()
                ? Optional.empty()
                : Optional.of(root.sources().home().directory().toString());
    }

    private String snippet(String client, List<String> arguments) {
        String server = server(arguments);
        String common = "\n  {\"mcpServers\": {\"tollgate\": " + server + "}}";
        return switch (client) {
            case "claude-code" ->
                "Claude Code: run\n  claude mcp add tollgate "
                        + movedHome()
                                .map(home -> shell(List.of("--env", "TOLLGATE_HOME=" + home)) + " ")
                                .orElse("") + "-- "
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

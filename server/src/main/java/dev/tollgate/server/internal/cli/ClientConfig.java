package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** The servers in the config file of Claude Desktop, Claude Code, Cursor or VS Code, as toolsets. The file is only read. */
final class ClientConfig {
    private static final int MAX_BYTES = 64 << 20;
    private static final Set<String> UNDERSTOOD =
            Set.of("type", "transport", "command", "args", "env", "cwd", "url", "serverUrl", "headers", "disabled");

    /** The names under which the file has the servers that became toolsets. */
    final List<String> taken = new ArrayList<>();
    /** A sentence for each thing that was not carried over. */
    final List<String> notes = new ArrayList<>();

    final ImportedValues values;
    final boolean isVsCode;
    private final StringBuilder yaml = new StringBuilder();
    private final Set<String> toolsets = new HashSet<>();

    /** @param defined the variables that the {@code .env} file has already */
    ClientConfig(Path file, Set<String> defined) {
        Map<String, Object> root = read(file);
        Map<String, Object> nested = Json.asObject(root.get("mcp"));
        isVsCode = root.containsKey("servers") || nested.containsKey("servers");
        values = new ImportedValues(defined, notes);
        Path folder = requireNonNull(file.toAbsolutePath().normalize().getParent());
        Path above = requireNonNullElse(folder.getParent(), folder);
        Path project = folder.endsWith(".vscode") || folder.endsWith(".cursor") ? above : folder;
        List<Server> servers = new ArrayList<>();
        Stream.of(root.get("mcpServers"), root.get("servers"), nested.get("servers"))
                .forEach(section -> collect(section, project, servers));
        Json.asObject(root.get("projects"))
                .forEach(
                        (path, settings) -> collect(Json.asObject(settings).get("mcpServers"), Path.of(path), servers));
        if (servers.isEmpty()) {
            throw new ConfigException(
                    file + " has no server to put behind the gate, under \"mcpServers\" or \"servers\"."
                            + (notes.isEmpty() ? "" : " " + String.join(" ", notes)));
        }
        servers.forEach(server -> write(server, servers.size() > 1));
    }

    String yaml() {
        return "# yaml-language-server: $schema=tollgate.schema.json\ntoolsets:\n" + yaml;
    }

    private record Server(String name, Map<String, Object> keys, Path project) {}

    /** VS Code and Cursor allow comments and trailing commas. */
    private static Map<String, Object> read(Path file) {
        JsonFactory lenient = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .build();
        try {
            return Json.asObject(
                    Json.parse(lenient, TextFiles.read(file, MAX_BYTES).getBytes(UTF_8)));
        } catch (IOException | IllegalArgumentException e) {
            throw new ConfigException("", "Cannot read " + file + " as JSON: " + Texts.reason(e), e);
        }
    }

    private void collect(@Nullable Object section, Path project, List<Server> servers) {
        Json.asObject(section).forEach((name, entry) -> {
            Map<String, Object> keys = Json.asObject(entry);
            String command = Json.string(keys, "command");
            String transport = Json.string(keys, "type") + Json.string(keys, "transport");
            String why = Boolean.TRUE.equals(keys.get("disabled"))
                    ? "it is disabled"
                    : command.matches("(?i)(.*[/\\\\])?tollgate(\\.cmd)?")
                            ? "it is Tollgate itself"
                            : command.isEmpty() && url(keys).isEmpty()
                                    ? "it has no command and no URL"
                                    : transport.matches("sse|ws")
                                                    || (command.isEmpty()
                                                            && transport.isEmpty()
                                                            && url(keys).endsWith("/sse"))
                                            ? "it speaks neither stdio nor streamable HTTP"
                                            : "";
            if (why.isEmpty()) {
                servers.add(new Server(name, keys, project));
            } else {
                notes.add(Json.write(name) + " is left out: " + why + ".");
            }
        });
    }

    private static String url(Map<String, Object> keys) {
        return Json.string(keys, keys.containsKey("url") ? "url" : "serverUrl");
    }

    private void write(Server server, boolean prefixed) {
        Map<String, Object> keys = server.keys();
        String base = server.name()
                .replaceAll("[^A-Za-z0-9]+", "_")
                .replaceAll("^_|_$", "")
                .toLowerCase(Locale.ROOT);
        base = base.matches("[a-z].*") ? base : "server" + base;
        String name = base;
        for (int i = 2; !toolsets.add(name); i++) {
            name = base + i;
        }
        ImportedValues.Scope scope = values.scope(name, server.project());
        Map<String, Object> lines = Json.object("type", "mcp", "prefix", prefixed ? name + "_" : null);
        if (Json.string(keys, "command").isEmpty()) {
            lines.putAll(
                    Json.object("url", scope.text("url", url(keys)), "headers", scope.members(keys.get("headers"))));
        } else {
            String cwd = keys.containsKey("cwd") ? Json.string(keys, "cwd") : "${workspaceFolder}";
            lines.putAll(Json.object(
                    "command", scope.text("command", Json.string(keys, "command")),
                    "args", scope.arguments(Json.asList(keys.get("args"))),
                    "env", scope.members(keys.get("env")),
                    "cwd", scope.text("cwd", cwd.matches("([/~$]|[A-Za-z]:).*") ? cwd : "${workspaceFolder}/" + cwd)));
        }
        yaml.append("  ").append(Json.write(name)).append(":\n");
        lines.forEach((key, value) -> {
            if (!value.equals(Map.of()) && !value.equals(List.of())) {
                yaml.append("    ")
                        .append(key)
                        .append(": ")
                        .append(key.equals("type") ? value : Json.write(value))
                        .append('\n');
            }
        });
        yaml.append("    allowed_tools: [\"*\"]    # narrow this to what the agent needs\n");
        taken.add(server.name());
        List<String> others =
                keys.keySet().stream().filter(key -> !UNDERSTOOD.contains(key)).toList();
        if (!others.isEmpty()) {
            notes.add("Of " + Json.write(server.name()) + ", these keys are not carried over: "
                    + String.join(", ", others) + ".");
        }
    }
}

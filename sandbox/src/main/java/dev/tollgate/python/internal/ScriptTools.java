package dev.tollgate.python.internal;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.LogLevel;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.python.internal.pool.ScriptToolCaller;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The tools that scripts may call, under names that are valid in Python. */
final class ScriptTools {
    private static final Set<String> KEYWORDS =
            Set.of(Resources.text(ScriptTools.class, "keywords.txt").strip().split("\\s+"));
    private static final int SUMMARY_LENGTH = 300;

    private record Entry(String publishedName, Tool tool) {}

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Map<String, List<String>> parameters = new LinkedHashMap<>();
    private final int maxCalls;

    ScriptTools(List<String> names, int maxCalls, String ownName, ToolsetContext context) {
        this.maxCalls = maxCalls;
        for (String name : new LinkedHashSet<>(names)) {
            if (name.equals(ownName)) {
                throw new ConfigException(
                        "tools", "A script cannot call the Python sandbox. Remove " + name + " from tools.");
            }
            Tool tool = context.findTool(name)
                    .orElseThrow(() -> new ConfigException(
                            "tools",
                            "There is no tool \"" + name
                                    + "\" for scripts to call. Give its published name, with any prefix."));
            Entry clash = entries.put(pythonName(name), new Entry(name, tool));
            if (clash != null) {
                throw new ConfigException(
                        "tools",
                        name + " and " + clash.publishedName() + " would have the same name in Python. List only one.");
            }
            List<Object> required = Json.asList(tool.inputSchema().get("required"));
            parameters.put(
                    pythonName(name),
                    Json.asObject(tool.inputSchema().get("properties")).keySet().stream()
                            .sorted(Comparator.comparing(parameter -> !required.contains(parameter)))
                            .toList());
        }
    }

    /** Each tool's parameters, the required ones first. */
    Map<String, List<String>> parameters() {
        return parameters;
    }

    /** A script does for a caller what its tools do. */
    Map<String, Object> callerValues(Principal caller) {
        Map<String, Object> byTool = new LinkedHashMap<>();
        for (Entry entry : entries.values()) {
            Map<String, Object> values = entry.tool().callerValues(caller);
            if (!values.isEmpty()) {
                byTool.put(entry.publishedName(), values);
            }
        }
        return byTool;
    }

    boolean all(Predicate<Tool> test) {
        return entries.values().stream().map(Entry::tool).allMatch(test);
    }

    List<String> describe() {
        if (entries.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        lines.add("The code can call these tools, up to " + maxCalls
                + " times, without import or await. Use them to page, join and"
                + " reduce data that you need not read. A JSON answer comes as dicts and lists, any other as a str."
                + " A refusal or failure raises ToolError, which has a .code.");
        entries.forEach((name, entry) ->
                lines.add("tools." + name + "(" + signature(name, entry.tool()) + ")" + summary(entry.tool())));
        return lines;
    }

    /** Serves one script, and counts its calls. */
    ScriptToolCaller callerFor(ToolContext context) {
        AtomicInteger calls = new AtomicInteger();
        return new ScriptToolCaller() {
            @Override
            public void printed(String line, boolean toStderr) {
                context.log(toStderr ? LogLevel.WARNING : LogLevel.INFO, line);
            }

            @Override
            public String callTool(String request) {
                if (calls.incrementAndGet() > maxCalls) {
                    return failure(
                            ErrorCode.DENIED,
                            "The script reached the limit of " + maxCalls + " tool calls. Ask for more in each call.");
                }
                try {
                    return call(Json.parseObject(request), context);
                } catch (IllegalArgumentException e) {
                    return failure(
                            ErrorCode.INVALID_ARGUMENTS, "The arguments are not usable as JSON: " + e.getMessage());
                } catch (RuntimeException e) {
                    LoggerFactory.getLogger(ScriptTools.class).warn("A script's tool call broke.", e);
                    return failure(ErrorCode.INTERNAL, "The tool could not be called.");
                }
            }
        };
    }

    private String call(Map<String, Object> request, ToolContext context) {
        Entry entry = entries.get(Json.string(request, "tool"));
        if (entry == null) {
            return failure(
                    ErrorCode.UNKNOWN_TOOL, "Scripts can call only: " + String.join(", ", entries.keySet()) + ".");
        }
        Map<String, Object> arguments = new LinkedHashMap<>(Json.asObject(request.get("arguments")));
        for (String parameter :
                Json.asObject(entry.tool().inputSchema().get("properties")).keySet()) {
            if (!arguments.containsKey(parameter) && arguments.containsKey(pythonName(parameter))) {
                arguments.put(parameter, arguments.remove(pythonName(parameter)));
            }
        }
        ToolResult result = context.callTool(entry.publishedName(), arguments);
        return result.error()
                .map(code -> failure(code, result.text()))
                .orElseGet(() -> "{\"value\":" + Json.write(value(result, entry.tool())) + "}");
    }

    /** Another server's answer of several blocks, or of one that is no text, comes whole as MCP has them. */
    private static @Nullable Object value(ToolResult result, Tool tool) {
        boolean plain = result.content().size() == 1 && result.content().get(0) instanceof Content.Text;
        boolean relayed = tool.relayedDefinition().isPresent()
                || !McpBlocks.relayed(result).isEmpty();
        return !relayed || plain || result.meta().containsKey(McpBlocks.STRUCTURED)
                ? result.value()
                : McpBlocks.content(result);
    }

    private static String failure(ErrorCode code, String message) {
        return Json.write(Json.object("code", code.wireName(), "message", message));
    }

    private static String pythonName(String name) {
        String plain = name.replaceAll("\\W", "_").replaceFirst("^(?=\\d)", "_");
        return KEYWORDS.contains(plain) ? plain + "_" : plain;
    }

    private String signature(String name, Tool tool) {
        Map<String, Object> properties = Json.asObject(tool.inputSchema().get("properties"));
        List<Object> required = Json.asList(tool.inputSchema().get("required"));
        return requireNonNull(parameters.get(name)).stream()
                .map(parameter -> pythonName(parameter) + ": " + pythonType(Json.asObject(properties.get(parameter)))
                        + (required.contains(parameter) ? "" : " = None"))
                .collect(Collectors.joining(", "));
    }

    private static String pythonType(Map<String, Object> schema) {
        return switch (Json.string(schema, "type")) {
            case "string" -> "str";
            case "integer" -> "int";
            case "number" -> "float";
            case "boolean" -> "bool";
            case "array" -> "list[" + pythonType(Json.asObject(schema.get("items"))) + "]";
            case "object" -> "dict";
            default -> "object";
        };
    }

    private static String summary(Tool tool) {
        String first = tool.description().strip().lines().findFirst().orElse("");
        if (first.isEmpty()) {
            return "";
        }
        return "  # " + (first.length() > SUMMARY_LENGTH ? first.substring(0, SUMMARY_LENGTH) + "..." : first);
    }
}

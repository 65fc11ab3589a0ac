package dev.tollgate.internal.history;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.paging.Paging;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The tools with which an agent reads its own run. Neither has an argument for a principal or a run. */
public final class HistoryTools implements Toolset {
    static final String LIST = "list_run_calls";
    public static final String READ = "read_run_call";
    public static final Set<String> NAMES = Set.of(LIST, READ);
    private static final int PAGE = 50;

    private final RunHistory history;
    private final Supplier<ToolCatalog> catalog;

    public HistoryTools(RunHistory history, Supplier<ToolCatalog> catalog) {
        this.history = history;
        this.catalog = catalog;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return List.of(
                Tool.builder(LIST)
                        .description(
                                "Lists the earlier calls of this run, newest first, also those from before a restart. Old ones are dropped. "
                                        + READ + " gives their results.")
                        .optionalArgument("offset", "integer", "How many calls to skip.")
                        .readOnly(true)
                        .build(this::list),
                Tool.builder(READ)
                        .description(
                                "Gives the result of an earlier call of this run, as it was then. Nothing runs again.")
                        .argument("id", "string", "From " + LIST + ".")
                        .readOnly(true)
                        // A kept result is masked already, and a database's data must not be masked more the second
                        // time.
                        .returnsStoredData(true)
                        .build((arguments, caller) ->
                                replay(require(history, caller.call()).call())));
    }

    /** The kept call that a call of {@link #READ} names. */
    static RunHistory.Kept require(RunHistory history, ToolCall call) {
        String id = Json.string(call.arguments(), "id");
        return history.find(call.principal().name(), call.run(), id)
                .orElseThrow(() -> ToolException.invalidArguments("This run has no kept call \"" + Texts.cut(id, 64)
                        + "\". Call " + LIST + " to see those that it has."));
    }

    private Object list(Map<String, Object> arguments, ToolContext caller) {
        Predicate<ResultBinding> isCallers = ResultBinding.holdsFor(catalog.get(), caller.principal());
        List<Map<String, Object>> calls = history.list(caller.principal().name(), caller.run()).stream()
                .filter(kept -> isCallers.test(kept.binding()))
                .map(RunHistory.Kept::call)
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(calls);
        int offset = Paging.offset(arguments);
        boolean more = calls.size() - offset > PAGE;
        return Json.object(
                "run",
                caller.run(),
                "calls",
                calls.stream().skip(offset).limit(PAGE).toList(),
                "truncated",
                more ? true : null,
                "next_offset",
                more ? offset + PAGE : null);
    }

    private static ToolResult replay(Map<String, Object> call) {
        if (!call.containsKey("result")) {
            return ToolResult.error(
                    ErrorCode.RESULT_TOO_LARGE,
                    "That result had " + call.get("bytes")
                            + " bytes, over runs.keep_results.max_result, so it was not kept. Call " + call.get("tool")
                            + " again if that is safe.");
        }
        Map<String, Object> kept = Json.asObject(call.get("result"));
        ToolResult result = McpBlocks.read(kept);
        if (Boolean.TRUE.equals(kept.get("json"))) {
            result = ToolResult.json("").withContent(result.content());
        }
        String notes =
                Json.asList(kept.get("notes")).stream().map(String::valueOf).collect(Collectors.joining(" "));
        return result.withNote("This is what " + call.get("tool") + " gave at " + call.get("time")
                + ", with the outcome " + call.get("outcome") + "."
                + (kept.get("citation") instanceof String tag ? " Its citation is " + tag + "." : "")
                + (notes.isEmpty() ? "" : " Its notes then: " + notes));
    }
}

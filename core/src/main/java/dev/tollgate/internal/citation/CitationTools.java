package dev.tollgate.internal.citation;

import dev.tollgate.Secrets;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The tools with which agents record findings and check what they cite. */
public final class CitationTools implements Toolset {
    public static final Set<String> NAMES = Set.of("record_finding", "check_citations");

    private static final int MAX_FINDING_LENGTH = 20_000;
    private static final int MAX_CITED = 500;
    private static final int MAX_RESOLVED = 2000;

    private final Citations citations;
    private final Supplier<ToolCatalog> catalog;
    private final Secrets secrets;

    public CitationTools(Citations citations, Supplier<ToolCatalog> catalog, Secrets secrets) {
        this.citations = citations;
        this.catalog = catalog;
        this.secrets = secrets;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return List.of(
                Tool.builder("record_finding")
                        .description(
                                "Records a conclusion of yours and gives it a tag such as [REF|a_3], which you and other agents in this run can cite.")
                        .argument("finding", "string", "The conclusion, with the [REF|...] tags of what it rests on.")
                        .destructive(false)
                        .build((arguments, call) -> record(Json.string(arguments, "finding"), call.call())),
                Tool.builder("check_citations")
                        .description(
                                "Follows each [REF|...] tag in a text down to the original results, and reports tags that name nothing in this run.")
                        .argument("text", "string", "The text to check, such as your draft answer.")
                        .readOnly(true)
                        .build((arguments, call) -> check(Json.string(arguments, "text"), call.call())));
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return "Some results begin with a tag such as [REF|d_1]. After each claim that rests on such results, cite them: [REF|d_1] for one,"
                + " [REF|d_1|d_2] for several. Cite only tags that headed a result; never invent one."
                + (visible.test("record_finding")
                        ? " record_finding gives a conclusion of yours a tag such as [REF|a_3]."
                        : "")
                + (visible.test("check_citations") ? " Check your draft with check_citations before you answer." : "");
    }

    private ToolResult record(String finding, ToolCall call) {
        if (finding.isBlank() || finding.length() > MAX_FINDING_LENGTH) {
            throw ToolException.invalidArguments(
                    "A finding has 1 to " + MAX_FINDING_LENGTH + " characters. State the conclusion briefly.");
        }
        List<String> sources = cited(finding);
        Function<String, Optional<Citation>> find = finder(call);
        List<String> invented =
                sources.stream().filter(id -> find.apply(id).isEmpty()).toList();
        if (!invented.isEmpty()) {
            throw ToolException.invalidArguments("The finding cites " + String.join(", ", invented)
                    + ", which this run does not have. Cite only tags that you were given.");
        }
        // A finding may quote any result that its author was given.
        ResultBinding binding = ResultBinding.toAll(catalog.get(), call.principal());
        Citation citation = citations.add(call, binding, "a", "", secrets.hide(finding), sources);
        return ToolResult.text("Recorded. Cite this finding as [REF|" + citation.id() + "].")
                .withMeta(ResultKeys.CITATION, citation.id());
    }

    private Map<String, Object> check(String text, ToolCall call) {
        Map<String, Citation> resolved = new LinkedHashMap<>();
        List<Object> valid = new ArrayList<>();
        List<String> invented = new ArrayList<>();
        Function<String, Optional<Citation>> find = finder(call);
        for (String id : cited(text)) {
            if (find.apply(id).isEmpty()) {
                invented.add(id);
            } else {
                valid.add(Json.object("id", id, "original_sources", originals(id, find, resolved)));
            }
        }
        List<Map<String, Object>> details = resolved.values().stream()
                .map(citation -> Json.object(
                        "id",
                        citation.id(),
                        "tool",
                        citation.tool(),
                        "arguments",
                        citation.arguments().isEmpty() ? null : citation.arguments(),
                        "text",
                        Texts.cut(citation.text(), 300),
                        "made_from",
                        citation.sources()))
                .toList();
        return Json.object("valid", invented.isEmpty(), "invented", invented, "citations", valid, "sources", details);
    }

    /** What was given under other values of the caller's is not found. */
    private Function<String, Optional<Citation>> finder(ToolCall call) {
        Predicate<ResultBinding> isCallers = ResultBinding.holdsFor(catalog.get(), call.principal());
        return id -> citations.find(call, id).filter(citation -> isCallers.test(citation.binding()));
    }

    /** The results at the bottom of a citation. A finding that cites nothing has none. */
    private static List<String> originals(
            String id, Function<String, Optional<Citation>> find, Map<String, Citation> resolved) {
        List<String> originals = new ArrayList<>();
        Set<String> seen = new HashSet<>(List.of(id));
        for (Deque<String> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            Citation citation = resolved.computeIfAbsent(
                    open.remove(), next -> find.apply(next).orElse(null));
            if (citation == null) {
                continue;
            }
            if (resolved.size() > MAX_RESOLVED) {
                throw ToolException.invalidArguments(
                        "The text rests on more than " + MAX_RESOLVED + " sources. Check a part of it at a time.");
            }
            if (citation.sources().isEmpty() && !citation.isFinding()) {
                originals.add(citation.id());
            }
            citation.sources().stream().filter(seen::add).forEach(open::add);
        }
        return originals;
    }

    private static List<String> cited(String text) {
        List<String> ids = CitationTags.cited(text);
        if (ids.size() > MAX_CITED) {
            throw ToolException.invalidArguments(
                    "The text cites more than " + MAX_CITED + " tags. Send a part of it at a time.");
        }
        return ids;
    }
}

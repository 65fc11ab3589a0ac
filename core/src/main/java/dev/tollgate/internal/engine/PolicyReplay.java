package dev.tollgate.internal.engine;

import dev.tollgate.CallChannel;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.argument.ArgumentCoercion;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.history.HistoryTools;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.policy.PolicyStage;
import dev.tollgate.internal.receipt.Redactions;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges recorded calls by a pipeline's rules, oldest first. It runs no tool and asks no verifier. Not thread-safe. */
final class PolicyReplay {
    /** From the mildest. */
    private static final List<String> VERDICTS = List.of("allow", "approval", "deny");

    /** Refusals that can come before a verdict, and count as a denial. */
    private static final Set<String> DENIALS = Set.of("unknown_tool", "invalid_arguments", "denied");

    private final GatePipeline pipeline;
    private final ReplayedLabels labels;
    private final PolicyStage rules;
    private final Stage.Next dryRun;

    PolicyReplay(GatePipeline pipeline) {
        this.pipeline = pipeline;
        labels = new ReplayedLabels(pipeline.settings.policy().labels());
        rules = pipeline.rulesSeeing(labels::of);
        dryRun = pipeline.dryRunBy(rules);
    }

    /** Gives a finding on a call's receipt from that time on. Earlier ones still bring their labels. */
    Optional<Map<String, Object>> next(Map<String, Object> receipt, Instant since) {
        if (!"call".equals(receipt.get("kind"))) {
            return Optional.empty();
        }
        Set<String> roles =
                Json.asList(receipt.get("roles")).stream().map(String::valueOf).collect(Collectors.toSet());
        ToolCall call = ToolCall.of(Json.string(receipt, "tool"), Json.asObject(receipt.get("arguments")))
                .withPrincipal(new Principal(Json.string(receipt, "principal"), roles, Map.of()))
                .withRun(Json.string(receipt, "run"));
        labels.advance(call, receipt);
        Map<String, Object> finding = null;
        if (!Instant.parse(Json.string(receipt, "time")).isBefore(since)) {
            finding = new LinkedHashMap<>();
            for (String field : List.of("sequence", "id", "time", "principal", "run", "tool")) {
                finding.putAll(Json.object(field, receipt.get(field)));
            }
            finding.putAll(judge(call, receipt));
        }
        bringLabels(call, receipt);
        return Optional.ofNullable(finding);
    }

    private Map<String, Object> judge(ToolCall call, Map<String, Object> receipt) {
        String was = Json.string(receipt, "verdict");
        if (was.isEmpty() && !DENIALS.contains(Json.string(receipt, "outcome"))) {
            return Json.object("unjudged", "It ended before any verdict.");
        }
        was = was.isEmpty() ? "deny" : was;
        String obstacle = obstacle(call, receipt);
        if (!obstacle.isEmpty()) {
            return Json.object("was", was, "unjudged", obstacle);
        }
        Exchange exchange = new Exchange(call, new CallChannel(), null);
        ToolResult outcome = dryRun.proceed(exchange);
        Verdict verdict = exchange.verdict().orElse(null);
        String error = outcome.error().map(ErrorCode::wireName).orElse("");
        if (verdict == null && !DENIALS.contains(error)) {
            return Json.object("was", was, "unjudged", outcome.text());
        }
        if (verdict == null && !was.equals("deny") && DENIALS.contains(Json.string(receipt, "outcome"))) {
            return Json.object("was", was, "unjudged", "It was refused after its verdict, and would now be before it.");
        }
        String now = verdict == null ? "deny" : verdict.wireName();
        if (pipeline.settings.policy().verifier().isPresent() && VERDICTS.indexOf(now) < VERDICTS.indexOf(was)) {
            return Json.object("was", was, "unjudged", "The rules say " + now + ", but the verifier would be asked.");
        }
        return Json.object("was", was, "now", now, "rule", verdict == null ? error : verdict.rule());
    }

    /** What keeps the call from being judged, or nothing. */
    private String obstacle(ToolCall call, Map<String, Object> receipt) {
        CatalogEntry entry = pipeline.catalog.find(call.tool()).orElse(null);
        if (entry == null) {
            return pipeline.catalog.awaits(call.tool()) ? "Its tool's server has not answered." : "";
        }
        if (!hasWholeArguments(receipt)) {
            return "Its arguments are redacted, masked or cut.";
        }
        if (receipt.containsKey("requested") && !differsOnlyInTypes(entry.tool(), call, receipt)) {
            return "Its arguments were changed after its verdict.";
        }
        if (rules.reads(call.tool(), "principal.claims")) {
            return "A rule reads claims, which receipts do not keep.";
        }
        if (!receipt.containsKey("roles")
                && (rules.reads(call.tool(), "principal.roles")
                        || entry.settings().get(ToolSettings.ROLES).isPresent())) {
            return "Roles decide, and its receipt has none.";
        }
        return rules.reads(call.tool(), "seen") && labels.areInDoubt(call)
                ? "A rule reads seen, and the receipts leave the caller's labels in doubt."
                : "";
    }

    /** The past stays as it was: a call that the candidate would refuse still brings its labels. */
    private void bringLabels(ToolCall call, Map<String, Object> receipt) {
        CatalogEntry entry = pipeline.catalog.find(call.tool()).orElse(null);
        String outcome = Json.string(receipt, "outcome");
        boolean answered = receipt.containsKey("labels")
                || Stream.of(ErrorCode.values())
                        .noneMatch(code -> code.isRefusal() && code.wireName().equals(outcome));
        if (entry != null && answered && !pipeline.settings.policy().labels().isEmpty()) {
            try {
                labels.give(pipeline.labelSources.of(new Preparation(entry.tool(), call)), call);
            } catch (RuntimeException tablesUnknown) {
                labels.doubt(pipeline.labelSources.atMost(call.tool()), call);
            }
        }
        if (answered && call.tool().equals(HistoryTools.READ)) {
            // Which labels the candidate would have given the reread call is not known.
            labels.doubt(pipeline.settings.policy().labels(), call);
        }
        labels.noteStored(Json.asList(receipt.get("labels")), call);
    }

    /** Types are corrected before the verdict, so such a call had the one verdict that its receipt shows. */
    private static boolean differsOnlyInTypes(Tool tool, ToolCall call, Map<String, Object> receipt) {
        return ArgumentCoercion.forTool(tool, Json.asObject(receipt.get("requested")))
                .equals(call.arguments());
    }

    private static boolean hasWholeArguments(Map<String, Object> receipt) {
        String text = Json.write(receipt.get("arguments"));
        return receipt.containsKey("arguments") && !text.contains(Redactions.REDACTED) && !text.contains("[secret]");
    }
}

package dev.tollgate.internal.policy;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges a call by the rules and the verifier. Deny beats approval, which beats allow. */
public final class PolicyStage implements Stage {
    private record Compiled(
            Rule rule, String name, @Nullable CelExpression expression) {}

    private final Writer<Verdict> verdicts;
    private final Map<String, List<Compiled>> rulesByTool = new HashMap<>();
    private final Set<String> skipped = new HashSet<>();
    private final Verdict byDefault;
    private final @Nullable HttpVerifier verifier;

    public PolicyStage(PolicySettings settings, ToolCatalog catalog, Writer<Verdict> verdicts) {
        this.verdicts = verdicts;
        for (int i = 0; i < settings.rules().size(); i++) {
            add(settings.rules().get(i), i, catalog);
        }
        settings.skip()
                .forEach(glob -> catalog.matching(glob, "policy.skip").forEach(entry -> skipped.add(entry.name())));
        byDefault = settings.denyByDefault()
                ? new Verdict(Effect.DENY, "default", "No rule allows this call.")
                : new Verdict(Effect.ALLOW, "default", "");
        verifier = settings.verifier().map(HttpVerifier::new).orElse(null);
    }

    private void add(Rule rule, int index, ToolCatalog catalog) {
        String key = "policy.rules." + index;
        List<String> globs = rule.tools().isEmpty() ? List.of("*") : rule.tools();
        List<Tool> tools = globs.stream()
                .flatMap(glob -> catalog.matching(glob, key + ".tools").stream())
                .distinct()
                .map(CatalogEntry::tool)
                .toList();
        Compiled compiled = new Compiled(
                rule,
                rule.name().isEmpty() ? "rule " + (index + 1) : rule.name(),
                rule.expression().isEmpty()
                        ? null
                        : CelExpression.onCall(
                                rule.expression(), tools, globs.stream().anyMatch(catalog::awaits), key + ".when"));
        tools.forEach(tool -> rulesByTool
                .computeIfAbsent(tool.name(), name -> new ArrayList<>())
                .add(compiled));
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) throws InterruptedException {
        CatalogEntry entry = exchange.entry();
        Verdict verdict = skipped.contains(entry.name())
                ? new Verdict(Effect.ALLOW, "skip", "")
                : judge(new RuleFacts(exchange.call(), entry.tool(), null));
        Effect configured = entry.settings().get(ToolSettings.APPROVAL).orElse(Effect.ALLOW);
        verdict = verdict.and(new Verdict(configured, "tools", ""))
                .and(new Verdict(entry.isExternal() ? Effect.APPROVAL : Effect.ALLOW, "tools", ""));
        verdicts.set(exchange, verdict);
        if (verdict.effect() == Effect.DENY) {
            String reason = verdict.reason().isEmpty() ? "" : " " + Texts.sentence(verdict.reason());
            return ToolResult.error(
                    ErrorCode.DENIED,
                    "Policy denies this call of " + entry.name() + "." + reason
                            + " Do not work around this; tell the user if the task needs it.");
        }
        return next.proceed(exchange);
    }

    private Verdict judge(RuleFacts facts) throws InterruptedException {
        Verdict strictest = null;
        for (Compiled compiled : rulesByTool.getOrDefault(facts.call().tool(), List.of())) {
            Verdict verdict = evaluate(compiled, facts);
            if (verdict != null) {
                strictest = strictest == null ? verdict : strictest.and(verdict);
            }
        }
        Verdict local = requireNonNullElse(strictest, byDefault);
        return verifier == null || local.effect() == Effect.DENY ? local : local.and(verifier.judge(facts));
    }

    private static @Nullable Verdict evaluate(Compiled compiled, RuleFacts facts) {
        Rule rule = compiled.rule();
        try {
            CelExpression expression = compiled.expression();
            boolean applies = rule.predicate().test(facts.call()) && (expression == null || expression.holds(facts));
            return applies ? new Verdict(rule.effect(), compiled.name(), rule.reason()) : null;
        } catch (ToolException e) {
            throw e;
        } catch (RuntimeException e) {
            return new Verdict(
                    Effect.DENY,
                    compiled.name(),
                    "The rule \"" + compiled.name() + "\" could not be evaluated: " + Texts.cut(Texts.reason(e), 300));
        }
    }
}

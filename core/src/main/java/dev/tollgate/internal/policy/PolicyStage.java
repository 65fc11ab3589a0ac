package dev.tollgate.internal.policy;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.label.LabelMarks;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges a call by the rules and the verifier. Deny beats approval, which beats allow. */
public final class PolicyStage implements Stage {
    private record Compiled(
            Rule rule, String name, @Nullable CelExpression expression, Set<String> reads) {}

    private final Writer<Verdict> verdicts;
    private final Map<String, List<Compiled>> rulesByTool = new HashMap<>();
    private final Set<String> skipped = new HashSet<>();
    private final TableRuleAdvice tableAdvice = new TableRuleAdvice();
    private final Verdict byDefault;
    private final List<Label> labels;
    private final Function<ToolCall, List<LabelMarks.Mark>> marks;
    private final @Nullable HttpVerifier verifier;

    /** @param marks gives the labels that a caller has */
    public PolicyStage(
            PolicySettings settings,
            ToolCatalog catalog,
            Function<ToolCall, List<LabelMarks.Mark>> marks,
            Writer<Verdict> verdicts) {
        this.labels = settings.labels();
        this.marks = marks;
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
        CelExpression expression = rule.expression().isEmpty()
                ? null
                : CelExpression.onCall(
                        rule.expression(),
                        tools,
                        globs.stream().anyMatch(catalog::awaits),
                        labels.stream().map(Label::name).toList(),
                        key + ".when");
        Compiled compiled = new Compiled(
                rule,
                rule.name().isEmpty() ? "rule " + (index + 1) : rule.name(),
                expression,
                expression == null ? Set.of() : expression.reads());
        if (expression != null) {
            tableAdvice.add(compiled.name(), expression, tools);
        }
        tools.forEach(tool -> rulesByTool
                .computeIfAbsent(tool.name(), name -> new ArrayList<>())
                .add(compiled));
    }

    /** Whether a rule for the tool reads the variable, or a part of the caller such as {@code principal.roles}. */
    public boolean reads(String tool, String variable) {
        return !skipped.contains(tool)
                && rulesByTool.getOrDefault(tool, List.of()).stream()
                        .anyMatch(rule -> rule.reads().contains(variable));
    }

    /** What {@code tollgate check} says of the rules, if any of them names a table. */
    public Optional<Callable<List<String>>> check() {
        return tableAdvice.isEmpty() ? Optional.empty() : Optional.of(tableAdvice::warnings);
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) throws InterruptedException {
        CatalogEntry entry = exchange.entry();
        boolean needsSeen = !labels.isEmpty() && (verifier != null || reads(entry.name(), "seen"));
        List<LabelMarks.Mark> held = needsSeen ? marks.apply(exchange.call()) : List.of();
        List<String> seen = needsSeen ? names(held) : null;
        Verdict verdict = skipped.contains(entry.name())
                ? new Verdict(Effect.ALLOW, "skip", "")
                : judge(new RuleFacts(exchange.preparation(), null, seen), held);
        Effect configured = entry.settings().get(ToolSettings.APPROVAL).orElse(Effect.ALLOW);
        verdict = verdict.and(new Verdict(configured, "tools", ""))
                .and(new Verdict(entry.isExternal() ? Effect.APPROVAL : Effect.ALLOW, "tools", ""));
        verdicts.set(exchange, new Verdict(verdict.effect(), verdict.rule(), verdict.reason(), seen));
        if (verdict.effect() == Effect.DENY) {
            String reason = verdict.reason().isEmpty() ? "" : " " + Texts.sentence(verdict.reason());
            return ToolResult.error(
                    ErrorCode.DENIED,
                    "Policy denies this call of " + entry.name() + "." + reason
                            + " Do not work around this; tell the user if the task needs it.");
        }
        return next.proceed(exchange);
    }

    private Verdict judge(RuleFacts facts, List<LabelMarks.Mark> held) throws InterruptedException {
        Verdict strictest = null;
        for (Compiled compiled : rulesByTool.getOrDefault(facts.call().tool(), List.of())) {
            Verdict verdict = evaluate(compiled, facts, held);
            if (verdict != null) {
                strictest = strictest == null ? verdict : strictest.and(verdict);
            }
        }
        Verdict local = requireNonNullElse(strictest, byDefault);
        return verifier == null || local.effect() == Effect.DENY ? local : local.and(verifier.judge(facts));
    }

    private static List<String> names(List<LabelMarks.Mark> held) {
        return held.stream().map(LabelMarks.Mark::label).distinct().sorted().toList();
    }

    /** The rule's reason, and where its labels came from: those that it names, or else all. */
    private String reason(Compiled compiled, List<LabelMarks.Mark> held) {
        Rule rule = compiled.rule();
        if (held.isEmpty() || rule.effect() == Effect.ALLOW || !compiled.reads().contains("seen")) {
            return rule.reason();
        }
        List<String> named = labels.stream()
                .map(Label::name)
                .filter(name -> rule.expression().contains("'" + name + "'")
                        || rule.expression().contains('"' + name + '"'))
                .toList();
        return Stream.concat(
                        Stream.of(rule.reason()).filter(text -> !text.isEmpty()).map(Texts::sentence),
                        held.stream()
                                .filter(mark -> named.isEmpty() || named.contains(mark.label()))
                                .map(LabelMarks.Mark::describe))
                .collect(Collectors.joining(" "));
    }

    private @Nullable Verdict evaluate(Compiled compiled, RuleFacts facts, List<LabelMarks.Mark> held) {
        Rule rule = compiled.rule();
        try {
            CelExpression expression = compiled.expression();
            boolean applies = rule.predicate().test(facts.call()) && (expression == null || expression.holds(facts));
            return applies ? new Verdict(rule.effect(), compiled.name(), reason(compiled, held)) : null;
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

package dev.tollgate;

import java.util.List;
import java.util.function.Predicate;

/** Judges calls before they run. Immutable; each setter returns a copy. A condition that fails to evaluate denies. */
public final class Rule {
    private final Effect effect;
    private final List<String> tools;
    private final String name;
    private final String reason;
    private final String expression;
    private final Predicate<ToolCall> predicate;

    private Rule(
            Effect effect,
            List<String> tools,
            String name,
            String reason,
            String expression,
            Predicate<ToolCall> predicate) {
        this.effect = effect;
        this.tools = tools;
        this.name = name;
        this.reason = reason;
        this.expression = expression;
        this.predicate = predicate;
    }

    /** A rule for every call of the tools with these names or globs; with none, of every tool. */
    public static Rule of(Effect effect, String... tools) {
        return new Rule(effect, List.of(tools), "", "", "", call -> true);
    }

    /** Applies only where this CEL expression is true. */
    public Rule when(String expression) {
        if (expression.isBlank()) {
            throw new ConfigException("when", "A condition cannot be empty. Leave it out to match every call.");
        }
        return new Rule(effect, tools, name, reason, expression, predicate);
    }

    /** Applies only where the predicate holds. It is called from many threads at once. */
    public Rule when(Predicate<ToolCall> predicate) {
        return new Rule(effect, tools, name, reason, expression, predicate);
    }

    /** What the model and the approver are told. */
    public Rule because(String reason) {
        return new Rule(effect, tools, name, reason, expression, predicate);
    }

    /** What receipts call the rule, instead of its position. */
    public Rule named(String name) {
        return new Rule(effect, tools, name, reason, expression, predicate);
    }

    public Effect effect() {
        return effect;
    }

    public List<String> tools() {
        return tools;
    }

    public String name() {
        return name;
    }

    public String reason() {
        return reason;
    }

    /** The CEL condition, or an empty string. */
    public String expression() {
        return expression;
    }

    public Predicate<ToolCall> predicate() {
        return predicate;
    }
}

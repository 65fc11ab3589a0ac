package dev.tollgate;

import java.time.Duration;
import java.util.List;

/** A mark that a caller gets with certain results, and that rules see in {@code seen}. Immutable; each setter returns a copy. */
public final class Label {
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private final String name;
    private final List<String> tools;
    private final List<String> tables;
    private final Duration lasts;
    private final Budget.Scope scope;

    private Label(String name, List<String> tools, List<String> tables, Duration lasts, Budget.Scope scope) {
        this.name = name;
        this.tools = tools;
        this.tables = tables;
        this.lasts = lasts;
        this.scope = scope;
    }

    /** A label that a principal keeps for 24 hours. It needs tools or tables. */
    public static Label named(String name) {
        if (!name.matches("[\\p{L}\\p{N}_.:-]{1,64}")) {
            throw new ConfigException("A label's name has 1 to 64 letters, digits and the signs _ . : -");
        }
        return new Label(name, List.of(), List.of(), Duration.ofHours(24), Budget.Scope.PRINCIPAL);
    }

    /** Published names or globs. */
    public Label onTools(String... tools) {
        return new Label(name, List.of(tools), tables, lasts, scope);
    }

    /** Names or globs of what rules see in {@code sources}. */
    public Label onTables(String... tables) {
        return new Label(name, tools, List.of(tables), lasts, scope);
    }

    /** How long after the last such result it lapses. */
    public Label lasts(Duration lasts) {
        if (lasts.compareTo(LONGEST) > 0 || lasts.toMillis() <= 0) {
            throw new ConfigException("lasts", "A label must last longer than zero, and at most 36500d.");
        }
        return new Label(name, tools, tables, lasts, scope);
    }

    /** Who has it once a result was given. A client sheds a run's label by naming a new run. */
    public Label scope(Budget.Scope scope) {
        return new Label(name, tools, tables, lasts, scope);
    }

    public String name() {
        return name;
    }

    public List<String> tools() {
        return tools;
    }

    public List<String> tables() {
        return tables;
    }

    public Duration lasts() {
        return lasts;
    }

    public Budget.Scope scope() {
        return scope;
    }
}

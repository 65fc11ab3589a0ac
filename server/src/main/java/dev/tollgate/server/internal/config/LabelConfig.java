package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Budget;
import dev.tollgate.Description;
import dev.tollgate.Label;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry under {@code labels}. */
record LabelConfig(
        @Description("The tools whose results bring the label, by published name or glob.") @Nullable
        List<String> tools,

        @Description("The tables whose results bring it, as rules see them in sources.") @Nullable
        List<String> tables,

        @Description("How long after the last such result it lapses. Default: 24h.") @Nullable
        Duration lasts,

        @Description("Who has it. Default: principal.") Budget.@Nullable Scope scope) {
    Label toLabel(String name) {
        Label label = Label.named(name)
                .onTools(requireNonNullElse(tools, List.<String>of()).toArray(String[]::new))
                .onTables(requireNonNullElse(tables, List.<String>of()).toArray(String[]::new));
        label = lasts == null ? label : label.lasts(lasts);
        return scope == null ? label : label.scope(scope);
    }
}

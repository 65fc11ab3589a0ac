package dev.tollgate.sql.internal.config;

import dev.tollgate.Description;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A named query. */
public record QueryConfig(
        @Description("What the query answers, for the model.")
        String description,

        @Description("One statement, with :name for each parameter.")
        String sql,

        @Description("The parameters, by name.") @Nullable Map<String, Parameter> parameters,

        @Description("Whether the statement may change data, whatever allow_writes says. Default: false.") @Nullable
        Boolean writes) {

    public enum Type {
        STRING,
        INTEGER,
        NUMBER,
        BOOLEAN,
        DATE,
        TIMESTAMP
    }

    public record Parameter(
            @Description("string, integer, number, boolean, date or timestamp.")
            Type type,

            @Description("What the value means, for the model.") @Nullable
            String description,

            @Description(
                    "Whether a call must give it. If not, it is the default, or NULL. Default: true without a default.")
            @Nullable
            Boolean required,

            @Description("The value when a call gives none.") @Nullable
            Object default_) {}

    public boolean mayWrite() {
        return Boolean.TRUE.equals(writes);
    }
}

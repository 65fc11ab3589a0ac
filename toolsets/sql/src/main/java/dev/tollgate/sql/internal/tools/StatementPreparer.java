package dev.tollgate.sql.internal.tools;

import dev.tollgate.PreparedCall;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.WritePreview;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.PreparedShow;
import dev.tollgate.sql.internal.database.PreparedSql;
import dev.tollgate.sql.internal.statement.SqlRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Prepares the calls of a tool that runs one statement.
 *
 * @param database connects on first use
 * @param prompt whether the database is open, and would stop a statement at once
 * @param request finds the statement of a call
 * @param parameters gives what to bind for a call's arguments
 * @param argument the one that holds the statement, or empty
 */
record StatementPreparer(
        Supplier<Database> database,
        BooleanSupplier prompt,
        BiFunction<Database, Map<String, Object>, SqlRequest> request,
        UnaryOperator<Map<String, Object>> parameters,
        boolean mayWrite,
        String argument)
        implements Tool.Preparer {
    @Override
    public boolean stopsPromptly() {
        return prompt.getAsBoolean();
    }

    @Override
    public PreparedCall prepare(ToolCall call) {
        Database open = database.get();
        SqlRequest read = request.apply(open, call.arguments());
        if (read.show().isPresent()) {
            return open.prepare(read.show().get(), call.principal());
        }
        PreparedSql statement = open.prepare(read, mayWrite, call.principal());
        Map<String, Object> values = parameters.apply(call.arguments());
        return new OnStatement(statement) {
            @Override
            public ToolResult run(ToolContext context) {
                return statement.run(values, true, context);
            }

            @Override
            public Optional<WritePreview> preview() {
                return Optional.of(statement.preview(values, argument));
            }
        };
    }

    /** The same statement, to be planned instead of run. */
    PreparedCall prepareCheck(ToolCall call) {
        Database open = database.get();
        SqlRequest read = request.apply(open, call.arguments());
        if (read.show().isPresent()) {
            PreparedShow show = open.prepare(read.show().get(), call.principal());
            return new PreparedCall() {
                @Override
                public Object run(ToolContext context) {
                    return verdict(false, show.spelledTables(), List.of());
                }

                @Override
                public List<String> tables() {
                    return show.tables();
                }
            };
        }
        PreparedSql statement = open.prepare(read, mayWrite, call.principal());
        return new OnStatement(statement) {
            @Override
            public Object run(ToolContext context) {
                List<String> plan = statement.plan(Map.of(), true, context);
                return verdict(statement.writes(), statement.spelledTables(), plan);
            }
        };
    }

    private static Map<String, Object> verdict(boolean writes, List<String> tables, List<String> plan) {
        return Json.object("valid", true, "writes", writes, "tables", tables, "plan", plan);
    }

    /** The facts of a prepared statement. */
    private abstract static class OnStatement implements PreparedCall {
        private final PreparedSql facts;

        OnStatement(PreparedSql facts) {
            this.facts = facts;
        }

        @Override
        public List<String> tables() {
            return facts.tables();
        }

        @Override
        public List<String> sources() {
            return facts.sources();
        }

        @Override
        public boolean writes() {
            return facts.writes();
        }
    }
}

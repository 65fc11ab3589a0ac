package dev.tollgate.sql.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.StatementJob;
import dev.tollgate.sql.internal.guard.CheckedStatement;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.write.WritePart;
import dev.tollgate.sql.internal.write.WriteParts;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Counts the rows that one write changes, and keeps its transaction from committing more than the limit. */
final class WriteMeter implements StatementJob.Receiver {
    private final SqlEngine engine;
    private final SqlCatalog catalog;
    private final CheckedStatement statement;
    private final SqlAnswer answer;
    private final @Nullable Integer limit;
    private final List<WritePart> parts;
    private OptionalLong tallyBefore = OptionalLong.empty();
    private long changed = -1;

    WriteMeter(
            SqlEngine engine,
            SqlCatalog catalog,
            CheckedStatement statement,
            SqlAnswer answer,
            @Nullable Integer limit) {
        this.engine = engine;
        this.catalog = catalog;
        this.statement = statement;
        this.answer = answer;
        this.limit = limit;
        this.parts = WriteParts.of(
                statement.request().body(), List.copyOf(statement.targets().keySet()));
    }

    /** -1 if the engine does not tell. */
    long changed() {
        return changed;
    }

    @Override
    public void before(Connection connection) throws SQLException {
        if (limit != null) {
            for (Table table : statement.targets().values()) {
                String reason = engine.whyNoRollback(connection, table);
                if (!reason.isEmpty()) {
                    throw refusal("Table " + catalog.spell(table) + " " + reason
                            + ", so a write that changes too much could not be rolled back. Ask the operator.");
                }
            }
        }
        if (escapesTheCount()) {
            tallyBefore = engine.changesSoFar(connection);
            if (limit != null && tallyBefore.isEmpty()) {
                throw refusal("This database does not count the rows that a CTE changes. Send each write by itself.");
            }
        }
    }

    /** An engine counts only the main statement's rows, and SQLite none of a view's. */
    private boolean escapesTheCount() {
        return parts.size() != 1
                || !statement.request().startsWrite()
                || (catalog.dialect().has(SqlDialect.Trait.SQLITE_TOKENS)
                        && statement.targets().values().stream()
                                .anyMatch(table -> table.kind().equals("view")));
    }

    @Override
    public boolean rows(ResultSet result) throws SQLException {
        long count = answer.fill(result, engine.describe(result));
        while (answer.isTruncated() && result.next()) {
            count++;
        }
        if (statement.request().startsWrite()) {
            count(count);
        }
        return false;
    }

    @Override
    public void count(long affected) {
        answer.affected(affected);
        // MySQL counts an upserted row twice.
        long listed = parts.size() == 1 ? parts.get(0).listedRows() : -1;
        changed = listed < 0 ? affected : Math.min(affected, listed);
    }

    @Override
    public void after(Connection connection) throws SQLException {
        if (tallyBefore.isPresent()) {
            changed = Math.max(changed, engine.changesSoFar(connection).orElseThrow() - tallyBefore.getAsLong());
        }
        if (limit != null && (changed < 0 || changed > limit)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    String.format(
                            Locale.ROOT,
                            "The statement changes %s rows, and max_rows_affected is %,d. It was rolled back, so nothing"
                                    + " changed. Check its WHERE, or ask the operator for a higher limit.",
                            changed < 0 ? "an unknown number of" : String.format(Locale.ROOT, "%,d", changed),
                            limit));
        }
    }

    private ToolException refusal(String reason) {
        return new ToolException(
                ErrorCode.DENIED, "Not run, as max_rows_affected (" + limit + ") could not be kept. " + reason);
    }
}

package dev.tollgate.sql.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.StatementJob;
import dev.tollgate.sql.internal.guard.CallerBinding;
import dev.tollgate.sql.internal.guard.CheckedStatement;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.write.WritePart;
import dev.tollgate.sql.internal.write.WriteParts;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Counts the rows that one write changes, and keeps its transaction from committing more than the limit, or a row that is not the caller's. */
final class WriteMeter implements StatementJob.Receiver {
    private final SqlEngine engine;
    private final SqlCatalog catalog;
    private final CheckedStatement statement;
    private final SqlAnswer answer;
    private final @Nullable Integer limit;
    private final List<WritePart> parts;
    private OptionalLong tallyBefore = OptionalLong.empty();
    private boolean rowsWereChecked;
    private long ownBefore;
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
    public boolean needsSnapshot() {
        return statement.caller().ownRows() != null;
    }

    @Override
    public void before(Connection connection) throws SQLException {
        ownBefore = ownRows(connection);
        if (limit != null || statement.caller().checksRows() || needsSnapshot()) {
            for (Table table : statement.targets().values()) {
                String reason = engine.whyNoRollback(connection, table);
                if (!reason.isEmpty()) {
                    throw refusal("Table " + catalog.spell(table) + " " + reason
                            + ", so a write that goes too far could not be rolled back. Ask the operator.");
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
        int ours = statement.caller().checksRows() ? 1 : 0;
        List<SqlAnswer.Column> all = engine.describe(result);
        List<SqlAnswer.Column> columns = all.subList(ours, all.size());
        SqlAnswer.Source source = SqlAnswer.rowsOf(result, all);
        long count = ours == all.size() && ours > 0
                ? 0
                : answer.fill(
                        columns.stream().map(SqlAnswer.Column::name).toList(),
                        columns.stream().map(SqlAnswer.Column::type).toList(),
                        () -> {
                            List<@Nullable Object> row = source.next();
                            requireOwn(row == null || ours == 0 || "1".equals(String.valueOf(row.get(0))));
                            return row == null ? null : row.subList(ours, row.size());
                        });
        while ((answer.isTruncated() || (ours > 0 && columns.isEmpty())) && result.next()) {
            requireOwn(ours == 0 || result.getInt(1) == 1);
            count++;
        }
        rowsWereChecked = true;
        if (statement.request().startsWrite()) {
            count(count);
        }
        return false;
    }

    private long ownRows(Connection connection) throws SQLException {
        CallerBinding.Count count = statement.caller().ownRows();
        if (count == null) {
            return 0;
        }
        try (PreparedStatement query = connection.prepareStatement(count.sql())) {
            for (int i = 0; i < count.values().size(); i++) {
                query.setObject(i + 1, count.values().get(i));
            }
            try (ResultSet row = query.executeQuery()) {
                row.next();
                return row.getLong(1);
            }
        }
    }

    private static void requireOwn(boolean own) {
        if (!own) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "The statement would leave a row that is not this caller's. It was rolled back, so nothing changed.");
        }
    }

    @Override
    public void count(long affected) {
        answer.affected(affected);
        // MySQL counts an upserted row twice. Its VALUES cannot give more rows than it lists.
        boolean countsTwice = catalog.dialect().has(SqlDialect.Trait.MYSQL_TOKENS)
                && parts.size() == 1
                && parts.get(0).verb().equals("insert or update");
        long listed = countsTwice ? parts.get(0).listedRows() : -1;
        changed = listed < 0 || affected > 2 * listed ? affected : Math.min(affected, listed);
    }

    @Override
    public void after(Connection connection) throws SQLException {
        requireOwn(rowsWereChecked || !statement.caller().checksRows());
        requireOwn(
                statement.caller().ownRows() == null || (changed >= 0 && ownRows(connection) == ownBefore + changed));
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
                ErrorCode.DENIED,
                "Not run, as " + (limit == null ? "the row filter" : "max_rows_affected (" + limit + ")")
                        + " could not be kept. " + reason);
    }
}

package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.guard.MarkedSql;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** Runs the check's own SQL in the write's transaction, with the caller's values bound. */
public final class CheckQueries {
    private final JobTransaction transaction;
    private final CallerFilters filters;
    private final Map<String, Object> given;

    /** @param given the statement's own parameters, which a hint may repeat */
    CheckQueries(JobTransaction transaction, CallerFilters filters, Map<String, Object> given) {
        this.transaction = transaction;
        this.filters = filters;
        this.given = given;
    }

    public JobTransaction transaction() {
        return transaction;
    }

    public SqlDialect dialect() {
        return filters.catalog().dialect();
    }

    /** The caller's values, by the names that conditions have for them. */
    public Map<String, Object> callerValues() {
        return filters.values();
    }

    public <T> List<T> rows(String sql, JdbcRows.Reader<T> reader) throws SQLException {
        List<T> rows = new ArrayList<>();
        each(sql, row -> rows.add(reader.read(row)));
        return rows;
    }

    public void each(String sql, JdbcRows.Visitor visitor) throws SQLException {
        MarkedSql marked = filters.mark(sql, given.keySet());
        Map<String, Object> values = new HashMap<>(given);
        values.putAll(filters.values());
        try {
            transaction.each(marked.text(), marked.values(values), visitor);
        } catch (SQLException e) {
            // These queries read other callers' rows, which a message may quote.
            LoggerFactory.getLogger(CheckQueries.class).warn("A write's check failed: {}", e.getMessage());
            throw new SQLException(
                    "it could not be checked whose rows the write changes. The operator's log has the reason",
                    e.getSQLState(),
                    e.getErrorCode());
        }
    }
}

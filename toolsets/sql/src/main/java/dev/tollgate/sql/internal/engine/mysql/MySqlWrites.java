package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.ownership.CheckQueries;
import dev.tollgate.sql.internal.ownership.OwnershipProof;
import dev.tollgate.sql.internal.ownership.OwnershipRules;
import dev.tollgate.sql.internal.ownership.TallyProof;
import dev.tollgate.sql.internal.ownership.WatchedTable;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Counts and checks writes by the counters of MySQL's session. Those include what triggers and temporary tables do, so
 * they are only upper bounds, as the write's own count is.
 */
final class MySqlWrites implements EngineWrites, OwnershipRules {
    private static final Pattern LONG_TYPES = Pattern.compile("(?i)text|blob|json|geom|line|polygon");

    private final SqlSections script;

    /**
     * @param tried rows that were offered to a table, whether or not they went in
     * @param inserts statements that insert or replace
     */
    private record Counters(long tried, long updated, long deleted, long inserts) {
        Counters minus(Counters earlier) {
            return new Counters(
                    tried - earlier.tried,
                    updated - earlier.updated,
                    deleted - earlier.deleted,
                    inserts - earlier.inserts);
        }
    }

    MySqlWrites(SqlSections script) {
        this.script = script;
    }

    @Override
    public boolean countsWritesTo(Table table) {
        return true;
    }

    @Override
    public OptionalLong changesSoFar(JobTransaction transaction) {
        return OptionalLong.empty();
    }

    /** An updated row counts twice, but was offered to the table once. */
    @Override
    public RowCount countUpsert(JobTransaction transaction) throws SQLException {
        Counters before = counters(transaction);
        return reported -> {
            Counters change = counters(transaction).minus(before);
            return change.tried() == 0 ? reported : Math.min(reported, Math.max(change.tried(), change.updated()));
        };
    }

    @Override
    public boolean valuesMayMultiply() {
        return false;
    }

    @Override
    public Optional<OwnershipRules> ownership() {
        return Optional.of(this);
    }

    @Override
    public String readTemporary(String name, String original) {
        return "SELECT * FROM " + name;
    }

    /** A rollback leaves a temporary table behind. */
    @Override
    public List<String> createTemporary(String name, String query) {
        return List.of(dropTemporary(name), "CREATE TEMPORARY TABLE " + name + " " + query);
    }

    @Override
    public String dropTemporary(String name) {
        return "DROP TEMPORARY TABLE IF EXISTS " + name;
    }

    @Override
    public boolean mayReplaceRows(Supplier<String> definition) {
        return false;
    }

    @Override
    public Optional<CascadeWatch> cascadeWatch() {
        return Optional.empty();
    }

    @Override
    public void runDeferredWork(JobTransaction transaction) {}

    @Override
    public OwnershipProof watch(CheckQueries queries, WatchedTable table, boolean thorough) throws SQLException {
        String values = table.columns().stream()
                .map(column -> bytes(table.label() + "." + queries.dialect().quote(column.name()), column))
                .collect(Collectors.joining(", "));
        String version = "CAST(CONV(LEFT(SHA2(CONCAT_WS(',', " + values + "), 256), 15), 16, 10) AS SIGNED)";
        return TallyProof.begin(queries, table, thorough, version, () -> true, () -> {
            Counters before = counters(queries.transaction());
            return reported ->
                    Optional.of(versions(counters(queries.transaction()).minus(before), reported));
        });
    }

    private static TallyProof.Versions versions(Counters change, OwnershipProof.Reported reported) {
        long rows = reported.rows();
        long removed = change.updated() + change.deleted();
        if (change.inserts() == 0) {
            // A row that moves to another partition is deleted and written anew.
            long added = change.updated() + (change.deleted() > 0 ? change.tried() : 0);
            return new TallyProof.Versions(Math.min(rows, removed), Math.min(rows, added));
        }
        // The count has each row that an upsert updates twice, and each that a REPLACE deletes once more.
        long inserted = reported.returned() ? rows - change.updated() : rows - change.updated() - removed;
        return new TallyProof.Versions(removed, change.updated() + Math.max(0, inserted));
    }

    /** A FLOAT's text has only six digits, and long values together may exceed the longest string. */
    private static String bytes(String reference, Table.Column column) {
        if (LONG_TYPES.matcher(column.type()).find()) {
            return "COALESCE(CAST(SHA2(CAST(" + reference + " AS BINARY), 256) AS BINARY), '-')";
        }
        return "COALESCE(HEX(CAST(" + reference + (ValueKind.of(column) == ValueKind.FLOATING ? " + 0e0" : "")
                + " AS BINARY)), '-')";
    }

    private Counters counters(JobTransaction transaction) throws SQLException {
        Map<String, Long> status = new HashMap<>();
        transaction.each(script.text("counters"), List.of(), row -> {
            String name = row.getString(1).toLowerCase(Locale.ROOT);
            status.merge(name.startsWith("com_") ? "inserts" : name, row.getLong(2), Long::sum);
        });
        return new Counters(
                count(status, "handler_write"),
                count(status, "handler_update"),
                count(status, "handler_delete"),
                count(status, "inserts"));
    }

    private static long count(Map<String, Long> status, String name) throws SQLException {
        Long count = status.get(name);
        if (count == null) {
            throw new SQLException("the server does not count " + name + ", so the write cannot be checked");
        }
        return count;
    }
}

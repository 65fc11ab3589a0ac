package dev.tollgate.sql.internal.engine.sqlite;

import static java.util.Objects.requireNonNull;

import dev.tollgate.internal.text.Texts;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.ownership.CheckQueries;
import dev.tollgate.sql.internal.ownership.OwnershipProof;
import dev.tollgate.sql.internal.ownership.OwnershipRules;
import dev.tollgate.sql.internal.ownership.WatchedTable;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Counts writes on SQLite, and checks each changed row from temporary triggers, which the file never holds. */
final class SqliteWrites implements EngineWrites, OwnershipRules {
    private final SqlSections script;

    SqliteWrites(SqlSections script) {
        this.script = script;
    }

    @Override
    public boolean countsWritesTo(Table table) {
        return !table.kind().equals("view");
    }

    @Override
    public OptionalLong changesSoFar(JobTransaction transaction) throws SQLException {
        return OptionalLong.of(transaction
                .rows("SELECT total_changes()", List.of(), row -> row.getLong(1))
                .get(0));
    }

    @Override
    public RowCount countUpsert(JobTransaction transaction) {
        return reported -> reported;
    }

    @Override
    public boolean valuesMayMultiply() {
        return false;
    }

    @Override
    public Optional<OwnershipRules> ownership() {
        return Optional.of(this);
    }

    /** A copy loses its collations, but a compound takes those of its first part. */
    @Override
    public String readTemporary(String name, String original) {
        return original + " WHERE 0 UNION ALL SELECT * FROM " + temporary(name);
    }

    @Override
    public List<String> createTemporary(String name, String query) {
        return List.of("CREATE TEMP TABLE " + name + " AS " + query);
    }

    @Override
    public String dropTemporary(String name) {
        return "DROP TABLE " + temporary(name);
    }

    @Override
    public boolean mayReplaceRows(Supplier<String> definition) {
        return SqlDialect.lower(definition.get()).contains("replace");
    }

    @Override
    public Optional<CascadeWatch> cascadeWatch() {
        return Optional.of(this::untouched);
    }

    @Override
    public void runDeferredWork(JobTransaction transaction) {}

    @Override
    public OwnershipProof watch(CheckQueries queries, WatchedTable table, boolean thorough) throws SQLException {
        JobTransaction transaction = queries.transaction();
        String name = CallerFilters.OURS + Texts.sha256(table.table().name()).substring(0, 12);
        String target = queries.dialect().quote(table.table().schema()) + "."
                + queries.dialect().quote(table.table().name());
        transaction.run(script.text("create tally").formatted(name));
        transaction.run(script.text("create values").formatted(name));
        String own = withStoredValues(queries, table.own(), name);
        List<String> key = key(queries, table);
        List<List<String>> triggers = List.of(
                List.of("BEFORE UPDATE", "OLD", "0"), List.of("BEFORE DELETE", "OLD", "-1"),
                List.of("AFTER UPDATE", "NEW", "0"), List.of("AFTER INSERT", "NEW", "1"));
        for (int i = 0; i < triggers.size(); i++) {
            List<String> trigger = triggers.get(i);
            String isOwn = isOwn(trigger.get(1), key, table, own);
            transaction.run(
                    script.text("create trigger").formatted(name, i, trigger.get(0), target, isOwn, trigger.get(2)));
        }
        // A row that REPLACE deletes fires no trigger, so only a count shows it. That of all rows is the quicker one.
        String count = "SELECT count(*) FROM " + table.from() + (thorough ? " WHERE " + table.others() : "");
        long before = queries.rows(count, row -> row.getLong(1)).get(0);
        return reported -> {
            long growth = queries.rows(count, row -> row.getLong(1)).get(0) - before;
            OwnershipProof.Finding finding = transaction
                    .rows("SELECT others, growth FROM " + temporary(name), List.of(), row -> {
                        if (row.getLong(1) > 0) {
                            return OwnershipProof.Finding.BROKEN;
                        }
                        return growth == (thorough ? 0 : row.getLong(2))
                                ? OwnershipProof.Finding.CONFIRMED
                                : OwnershipProof.Finding.UNPROVEN;
                    })
                    .get(0);
            for (int i = 0; i < triggers.size(); i++) {
                transaction.run("DROP TRIGGER temp." + name + "_" + i);
            }
            transaction.run(dropTemporary(name));
            transaction.run(dropTemporary(name + "_values"));
            return finding;
        };
    }

    private OwnershipProof untouched(CheckQueries queries, Collection<Table> tables) throws SQLException {
        JobTransaction transaction = queries.transaction();
        String name = CallerFilters.OURS + "untouched";
        transaction.run(script.text("create tally").formatted(name));
        List<String> triggers = new ArrayList<>();
        for (Table table : tables) {
            String target = queries.dialect().quote(table.schema()) + "."
                    + queries.dialect().quote(table.name());
            for (String event : List.of("BEFORE UPDATE", "BEFORE DELETE")) {
                transaction.run(
                        script.text("create trigger").formatted(name, triggers.size(), event, target, "0", "0"));
                triggers.add(name + "_" + triggers.size());
            }
        }
        return reported -> {
            long touched = transaction
                    .rows("SELECT others FROM " + temporary(name), List.of(), row -> row.getLong(1))
                    .get(0);
            for (String trigger : triggers) {
                transaction.run("DROP TRIGGER " + temporary(trigger));
            }
            transaction.run(dropTemporary(name));
            return touched == 0 ? OwnershipProof.Finding.CONFIRMED : OwnershipProof.Finding.UNPROVEN;
        };
    }

    /** The row is looked up in its table, where its columns have their collations and affinities. */
    private static String isOwn(String row, List<String> key, WatchedTable table, String own) {
        List<String> given = new ArrayList<>();
        List<String> same = new ArrayList<>();
        for (int i = 0; i < key.size(); i++) {
            given.add(row + "." + key.get(i) + " AS " + CallerFilters.OURS + i);
            same.add(table.label() + "." + key.get(i) + " = " + CallerFilters.OURS + i);
        }
        return "EXISTS (SELECT 1 FROM (SELECT " + String.join(", ", given) + ") CROSS JOIN " + table.from() + " WHERE "
                + String.join(" AND ", same) + " AND " + own + ")";
    }

    private List<String> key(CheckQueries queries, WatchedTable table) throws SQLException {
        List<String> primary = queries.transaction()
                .rows(
                        script.text("key without row id"),
                        List.of(table.table().name()),
                        row -> queries.dialect().quote(row.getString(1)));
        return !primary.isEmpty()
                ? primary
                : List.of(Stream.of("rowid", "_rowid_", "oid")
                        .filter(id -> table.columns().stream()
                                .noneMatch(column -> column.name().equalsIgnoreCase(id)))
                        .findFirst()
                        .orElseThrow(() -> new SQLException(
                                "the table's columns hide its row id, so the write cannot be checked")));
    }

    /** A trigger takes no parameters. The plus sign leaves a value without affinity, as a parameter is. */
    private String withStoredValues(CheckQueries queries, String condition, String name) throws SQLException {
        SqlText sql = SqlLexer.read(
                condition, queries.dialect(), queries.callerValues().keySet());
        List<Edit> edits = new ArrayList<>();
        for (int i = 0; i < sql.size(); i++) {
            if (sql.at(i).kind() == SqlToken.Kind.PARAMETER) {
                Object value =
                        requireNonNull(queries.callerValues().get(sql.at(i).text()));
                queries.transaction()
                        .each("INSERT INTO " + name + "_values VALUES (?, ?)", List.of(i, value), row -> {});
                edits.add(
                        new Edit(i, i, "(SELECT +value FROM " + temporary(name) + "_values WHERE place = " + i + ")"));
            }
        }
        return sql.edited(edits);
    }

    private static String temporary(String name) {
        return "temp." + name;
    }
}

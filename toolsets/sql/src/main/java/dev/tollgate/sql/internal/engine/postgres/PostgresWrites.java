package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.ownership.CheckQueries;
import dev.tollgate.sql.internal.ownership.OwnershipProof;
import dev.tollgate.sql.internal.ownership.OwnershipRules;
import dev.tollgate.sql.internal.ownership.TallyProof;
import dev.tollgate.sql.internal.ownership.WatchedTable;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts and checks writes by PostgreSQL's statistics of the transaction. */
final class PostgresWrites implements EngineWrites, OwnershipRules {
    private final SqlSections script;

    PostgresWrites(SqlSections script) {
        this.script = script;
    }

    @Override
    public boolean countsWritesTo(Table table) {
        return true;
    }

    @Override
    public OptionalLong changesSoFar(JobTransaction transaction) throws SQLException {
        return transaction.rows(script.text("changes"), List.of(), row -> row.getLong(1)).stream()
                .mapToLong(Long::longValue)
                .findFirst();
    }

    @Override
    public RowCount countUpsert(JobTransaction transaction) {
        return reported -> reported;
    }

    @Override
    public boolean valuesMayMultiply() {
        return true;
    }

    @Override
    public Optional<OwnershipRules> ownership() {
        return Optional.of(this);
    }

    @Override
    public String readTemporary(String name, String original) {
        return "SELECT * FROM " + temporary(name);
    }

    @Override
    public List<String> createTemporary(String name, String query) {
        return List.of("CREATE TEMPORARY TABLE " + name + " AS " + query);
    }

    @Override
    public String dropTemporary(String name) {
        return "DROP TABLE " + temporary(name);
    }

    @Override
    public boolean mayReplaceRows(Supplier<String> definition) {
        return false;
    }

    @Override
    public Optional<CascadeWatch> cascadeWatch() {
        return Optional.of(this::untouched);
    }

    @Override
    public void runDeferredWork(JobTransaction transaction) throws SQLException {
        transaction.run("SET CONSTRAINTS ALL IMMEDIATE");
    }

    @Override
    public OwnershipProof watch(CheckQueries queries, WatchedTable table, boolean thorough) throws SQLException {
        JobTransaction transaction = queries.transaction();
        List<Object> name = List.of(table.table().schema(), table.table().name());
        // A version stays in its place for as long as the snapshot holds. A role with rights on columns alone cannot
        // see that.
        List<String> readable = transaction.rows(script.text("only readable columns"), name, row -> row.getString(1));
        String row = (readable.isEmpty()
                        ? Stream.of("tableoid", "ctid")
                        : readable.stream().map(queries.dialect()::quote))
                .map(column -> table.label() + "." + column)
                .collect(Collectors.joining(", "));
        return TallyProof.begin(
                queries,
                table,
                thorough,
                "pg_catalog.hashtextextended(CAST(ROW(" + row + ") AS text), 0)",
                () -> transaction
                        .rows(script.text("rows are hidden"), name, found -> true)
                        .isEmpty(),
                () -> {
                    Optional<TallyProof.Versions> before = versions(transaction, name);
                    return reported -> versions(transaction, name)
                            .flatMap(now -> before.map(then -> new TallyProof.Versions(
                                    now.removed() - then.removed(), now.added() - then.added())));
                });
    }

    private OwnershipProof untouched(CheckQueries queries, Collection<Table> tables) throws SQLException {
        String query = script.text("removed versions")
                .formatted(String.join(", ", Collections.nCopies(tables.size(), "(?, ?)")));
        List<Object> names = tables.stream()
                .<Object>flatMap(table -> Stream.of(table.schema(), table.name()))
                .toList();
        List<Long> before = queries.transaction().rows(query, names, row -> row.getLong(1));
        return reported ->
                !before.isEmpty() && before.equals(queries.transaction().rows(query, names, row -> row.getLong(1)))
                        ? OwnershipProof.Finding.CONFIRMED
                        : OwnershipProof.Finding.UNPROVEN;
    }

    private Optional<TallyProof.Versions> versions(JobTransaction transaction, List<Object> name) throws SQLException {
        return transaction
                .rows(script.text("versions"), name, row -> new TallyProof.Versions(row.getLong(1), row.getLong(2)))
                .stream()
                .findFirst();
    }

    private static String temporary(String name) {
        return "pg_temp." + name;
    }
}

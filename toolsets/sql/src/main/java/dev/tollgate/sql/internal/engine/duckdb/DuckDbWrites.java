package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.ownership.CheckQueries;
import dev.tollgate.sql.internal.ownership.DigestProof;
import dev.tollgate.sql.internal.ownership.OwnershipProof;
import dev.tollgate.sql.internal.ownership.OwnershipRules;
import dev.tollgate.sql.internal.ownership.WatchedTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Checks writes on DuckDB, which reads a whole table fast enough that a digest serves every time. */
final class DuckDbWrites implements EngineWrites, OwnershipRules {
    @Override
    public boolean countsWritesTo(Table table) {
        return true;
    }

    @Override
    public OptionalLong changesSoFar(JobTransaction transaction) {
        return OptionalLong.empty();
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

    @Override
    public String readTemporary(String name, String original) {
        return "SELECT * FROM " + temporary(name);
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
        return false;
    }

    @Override
    public Optional<CascadeWatch> cascadeWatch() {
        return Optional.empty();
    }

    @Override
    public void runDeferredWork(JobTransaction transaction) {}

    /** The hash is no cryptographic one, so a salt keeps two changes from being chosen to cancel out. */
    @Override
    public OwnershipProof watch(CheckQueries queries, WatchedTable table, boolean thorough) throws SQLException {
        String values = table.columns().stream()
                .filter(column -> !column.marks().contains(Table.Mark.GENERATED))
                .map(column -> table.label() + "." + queries.dialect().quote(column.name()))
                .collect(Collectors.joining(", "));
        long salt = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
        return DigestProof.begin(queries, table, "system.main.hash(system.main.hash(" + salt + ", " + values + "))");
    }

    private static String temporary(String name) {
        return "temp.main." + name;
    }
}

package dev.tollgate.sql.internal.ownership;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.guard.caller.WriteHint;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The second wall around a write, which does not read its SQL. Before the commit, the database must confirm that each row
 * that changed was the caller's, and that each row that was written is the caller's by the data as it was before.
 */
public final class OwnRowsCheck {
    private final CallerFilters filters;
    private final Map<Table, WriteHint> targets = new LinkedHashMap<>();
    private final Cascades cascades;
    private final List<OwnershipProof> proofs = new ArrayList<>();
    private @Nullable PastTables past;

    /** @param hints by each table that the write may change */
    public OwnRowsCheck(CallerFilters filters, Map<Table, WriteHint> hints) {
        this.filters = filters;
        this.cascades = new Cascades(filters);
        hints.forEach((table, hint) -> {
            if (filters.filters(table) || cascades.reach(table, hint).stream().anyMatch(filters::filters)) {
                targets.put(table, hint);
            }
        });
    }

    /** Those targets whose changes may reach a filtered table. */
    public Map<Table, WriteHint> targets() {
        return Collections.unmodifiableMap(targets);
    }

    /**
     * @param checked those of the targets that can be rolled back
     * @param thorough whether to come to a verdict, even if that means reading whole tables
     */
    public void begin(
            JobTransaction transaction,
            OwnershipRules engine,
            Map<String, Object> given,
            Set<Table> checked,
            boolean thorough)
            throws SQLException {
        CheckQueries queries = new CheckQueries(transaction, filters, given);
        Map<Table, WriteHint> watched = new LinkedHashMap<>();
        Set<Table> changing = new HashSet<>(checked);
        boolean whole = thorough;
        for (Table target : checked) {
            WriteHint hint = requireNonNull(targets.get(target));
            watched.put(target, hint);
            whole = whole || cascades.mayChangeOthersRows(queries, target, hint);
        }
        for (Table target : whole ? checked : Set.<Table>of()) {
            for (Table child : cascades.reach(target, requireNonNull(targets.get(target)))) {
                changing.add(child);
                watched.putIfAbsent(child, WriteHint.NONE);
            }
        }
        watched.keySet().removeIf(table -> !filters.filters(table));
        PastTables copies = new PastTables(queries, engine, filters, changing);
        past = copies;
        List<WatchedTable> tables = new ArrayList<>();
        for (Map.Entry<Table, WriteHint> entry : watched.entrySet()) {
            Table table = entry.getKey();
            tables.add(new WatchedTable(
                    table,
                    filters.catalog().columns(table),
                    filters.from(table),
                    filters.label(table),
                    copies.own(table),
                    entry.getValue()));
        }
        proofs.clear();
        for (WatchedTable table : tables) {
            proofs.add(engine.watch(queries, table, whole));
        }
    }

    public OwnershipProof.Finding finish(OwnershipProof.Reported reported) throws SQLException {
        List<OwnershipProof.Finding> findings = new ArrayList<>(List.of(OwnershipProof.Finding.CONFIRMED));
        for (OwnershipProof proof : proofs) {
            findings.add(proof.finish(reported));
        }
        requireNonNull(past).drop();
        return Collections.max(findings);
    }
}

package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import dev.tollgate.sql.internal.guard.caller.WriteHint;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StartOver;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The second wall around a write, which does not read its SQL. Before the commit, the database must confirm that each row
 * that changed was the caller's, and that each row that was written is the caller's by the data as it was before.
 *
 * <p>The constructor does all that may read the catalog, as that takes a connection, and later the write holds one.
 */
public final class OwnRowsCheck {
    private final CallerFilters filters;
    private final OwnershipRules engine;
    private final boolean thorough;
    private final Map<Table, WriteHint> targets = new LinkedHashMap<>();
    private final List<String> cascadeProbes = new ArrayList<>();
    private final List<WatchedTable> watched = new ArrayList<>();
    private final PastTables past;
    private final List<OwnershipProof> proofs = new ArrayList<>();
    private boolean followsKeys;

    /**
     * @param hints by each table or view that the write names as a target
     * @param thorough whether to come to a verdict, even if that means reading whole tables
     */
    public OwnRowsCheck(CallerFilters filters, OwnershipRules engine, Map<Table, WriteHint> hints, boolean thorough) {
        this.filters = filters;
        this.engine = engine;
        this.thorough = thorough;
        Cascades cascades = new Cascades(filters);
        Set<Table> changing = new LinkedHashSet<>();
        storedTargets(filters.filtersAny() ? hints : Map.of()).forEach((table, hint) -> {
            Set<Table> reach = cascades.reach(table, thorough ? WriteHint.NONE : hint);
            boolean reachesFilter = reach.stream().anyMatch(filters::limits);
            if (filters.filters(table) || reachesFilter) {
                targets.put(table, hint);
                changing.add(table);
                followsKeys |= reachesFilter;
                // A probe would not find the rows that row security hides, but a cascade does.
                if (thorough || reach.stream().anyMatch(filters.ruled()::hasRowSecurity)) {
                    changing.addAll(reach);
                } else {
                    cascadeProbes.addAll(cascades.probes(table, hint));
                }
            }
        });
        this.past = new PastTables(engine, filters, changing);
        for (Table table : changing) {
            if (filters.limits(table)) {
                watched.add(new WatchedTable(
                        table,
                        filters.catalog().columns(table),
                        filters.from(table),
                        filters.label(table),
                        filters.filters(table) ? past.own(table) : "(1 = 0)",
                        targets.getOrDefault(table, WriteHint.NONE)));
            }
        }
    }

    /** The tables whose changes may reach a filtered table. */
    public Map<Table, WriteHint> targets() {
        return Collections.unmodifiableMap(targets);
    }

    /** Whether a cascading key may carry the write into a filtered table. */
    public boolean followsKeys() {
        return followsKeys;
    }

    /**
     * @param unchecked those of the targets that cannot be rolled back
     * @throws StartOver if only a thorough check can tell
     */
    public void begin(JobTransaction transaction, Map<String, Object> given, Set<Table> unchecked) throws SQLException {
        CheckQueries queries = new CheckQueries(transaction, filters, given);
        for (String probe : cascadeProbes) {
            if (!queries.rows(probe, row -> true).isEmpty()) {
                throw new StartOver(StartOver.Reason.UNPROVEN);
            }
        }
        past.create(queries);
        proofs.clear();
        for (WatchedTable table : watched) {
            if (!unchecked.contains(table.table())) {
                proofs.add(engine.watch(queries, table, thorough));
            }
        }
    }

    public OwnershipProof.Finding finish(JobTransaction transaction, OwnershipProof.Reported reported)
            throws SQLException {
        engine.runDeferredWork(transaction);
        List<OwnershipProof.Finding> findings = new ArrayList<>(List.of(OwnershipProof.Finding.CONFIRMED));
        for (OwnershipProof proof : proofs) {
            findings.add(proof.finish(reported));
        }
        past.drop(transaction);
        return Collections.max(findings);
    }

    private boolean triggerMayChangeKey(Table table, WriteHint hint) {
        return filters.catalog().columns(table).stream().map(Table.Column::name).anyMatch(hint.mayAssign())
                && filters.ruled().cascades(table).stream().anyMatch(RuleSource.Cascade::onUpdate)
                && filters.ruled().hasTriggers(table);
    }

    /** A view stands for its tables, whose columns may have other names. */
    private Map<Table, WriteHint> storedTargets(Map<Table, WriteHint> hints) {
        Map<Table, WriteHint> stored = new LinkedHashMap<>();
        hints.forEach((target, hint) -> {
            Set<Table> tables =
                    target.derived() ? filters.ruled().views().of(target).tables() : Set.of(target);
            for (Table table : tables) {
                if (!table.derived()) {
                    WriteHint own = target.derived() ? WriteHint.NONE : hint;
                    if (triggerMayChangeKey(table, own)) {
                        own = own.assigningAny();
                    }
                    boolean replaces =
                            engine.mayReplaceRows(() -> filters.ruled().definition(table));
                    stored.merge(table, replaces ? own.deleting() : own, (one, other) -> WriteHint.NONE);
                }
            }
        });
        return stored;
    }
}

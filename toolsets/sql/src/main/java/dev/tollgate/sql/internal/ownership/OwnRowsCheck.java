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

    /** The limited tables that a cascade could reach, though the hints expect none. */
    private final Set<Table> untouched = new LinkedHashSet<>();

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
        boolean seesCascades = engine.cascadeWatch().isPresent();
        Cascades cascades = new Cascades(filters);
        Set<Table> changing = new LinkedHashSet<>();
        storedTargets(filters.filtersAny() ? hints : Map.of()).forEach((table, hint) -> {
            Set<Table> expected = cascades.reach(table, thorough ? WriteHint.NONE : hint);
            Set<Table> possible =
                    seesCascades && mayCascade(table, hint) ? cascades.reach(table, WriteHint.NONE) : expected;
            if (filters.filters(table) || possible.stream().anyMatch(filters::limits)) {
                targets.put(table, hint);
                changing.add(table);
                followsKeys |= expected.stream().anyMatch(filters::limits);
                if (thorough || seesCascades) {
                    changing.addAll(expected);
                    possible.stream().filter(filters::limits).forEach(untouched::add);
                } else {
                    cascadeProbes.addAll(cascades.probes(table, hint));
                }
            }
        });
        untouched.removeAll(changing);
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
        if (!untouched.isEmpty()) {
            proofs.add(engine.cascadeWatch().orElseThrow().untouched(queries, untouched));
        }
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

    private boolean mayCascade(Table table, WriteHint hint) {
        return hint.mayDelete() || updates(table, hint) || filters.ruled().hasTriggers(table);
    }

    /** Where cascades cannot be seen, they must be foreseen. */
    private boolean triggerMayChangeKey(Table table, WriteHint hint) {
        return engine.cascadeWatch().isEmpty()
                && updates(table, hint)
                && filters.ruled().cascades(table).stream().anyMatch(RuleSource.Cascade::onUpdate)
                && filters.ruled().hasTriggers(table);
    }

    private boolean updates(Table table, WriteHint hint) {
        return filters.catalog().columns(table).stream().map(Table.Column::name).anyMatch(hint.mayAssign());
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

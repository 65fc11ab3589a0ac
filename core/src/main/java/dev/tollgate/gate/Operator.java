package dev.tollgate.gate;

import dev.tollgate.StoreException;
import dev.tollgate.internal.engine.GateEngine;
import dev.tollgate.internal.engine.GateRecords;
import dev.tollgate.internal.engine.StageSettings;

/**
 * What the command line and the console work with, for a screen or a job of your own. It checks no credential.
 * Thread-safe; any method of its parts may throw {@link StoreException}.
 */
public final class Operator implements AutoCloseable {
    private final Approvals approvals;
    private final Budgets budgets;
    private final Receipts receipts;
    private final Runs runs;
    private final Pins pins;
    private final Labels labels;
    private final Runnable ping;
    private final Runnable close;

    Operator(GateEngine engine) {
        GateRecords records = engine.records();
        approvals = new Approvals(records.approvals(), engine::consoleIsAt);
        budgets = new Budgets(
                records.counters(),
                engine::budgets,
                name -> engine.stageSettings().budgetNamed(name));
        receipts = new Receipts(records.ledger());
        runs = new Runs(records);
        pins = new Pins(records.pins());
        labels = new Labels(records.labels());
        ping = engine::checkRecords;
        close = () -> {};
    }

    Operator(GateRecords records, StageSettings settings) {
        approvals = new Approvals(records.approvals(), address -> {});
        budgets = new Budgets(records.counters(), settings::pools, settings::budgetNamed);
        receipts = new Receipts(records.ledger());
        runs = new Runs(records);
        pins = new Pins(records.pins());
        labels = new Labels(records.labels());
        ping = records.store()::ping;
        close = records::close;
    }

    public Approvals approvals() {
        return approvals;
    }

    public Budgets budgets() {
        return budgets;
    }

    public Receipts receipts() {
        return receipts;
    }

    public Runs runs() {
        return runs;
    }

    public Labels labels() {
        return labels;
    }

    public Pins pins() {
        return pins;
    }

    /** Returns if the store answers and, behind a gate, receipts can be signed. */
    public void ping() {
        ping.run();
    }

    /** Closes the store that {@link GateBuilder#buildOperator} opened. A gate's operator closes with its gate. */
    @Override
    public void close() {
        close.run();
    }
}

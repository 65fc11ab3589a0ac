package dev.tollgate.internal.engine;

import dev.tollgate.internal.approval.ApprovalQueue;
import dev.tollgate.internal.budget.BudgetCounters;
import dev.tollgate.internal.citation.Citations;
import dev.tollgate.internal.dburl.PostgresAddress;
import dev.tollgate.internal.history.RunHistory;
import dev.tollgate.internal.label.LabelMarks;
import dev.tollgate.internal.pin.ToolPins;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.receipt.SigningKey;
import dev.tollgate.internal.run.RunTable;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreAddress;
import dev.tollgate.internal.store.StoredValues;
import dev.tollgate.internal.thread.Lazy;
import java.time.Clock;

/** The store and everything kept in it. The commands that only look at state use this without a gate. */
public record GateRecords(
        Store store,
        RunTable runs,
        BudgetCounters counters,
        ApprovalQueue approvals,
        Ledger ledger,
        Citations citations,
        LabelMarks labels,
        RunHistory history,
        ToolPins pins)
        implements AutoCloseable {
    /** For a command. Connects to nothing yet. */
    public static GateRecords of(GateSettings settings) {
        return of(
                settings,
                settings.store().postgresUrl() == null
                        ? ApprovalQueue.Recording.ON
                        : ApprovalQueue.Recording.IF_THE_KEY_IS_THE_CHAINS);
    }

    static GateRecords of(GateSettings settings, ApprovalQueue.Recording recording) {
        Store store = store(settings);
        Clock clock = settings.clock();
        RunTable runs = new RunTable(store, clock);
        Lazy<SigningKey> key =
                new Lazy<>(() -> settings.store().inMemory() && settings.store().receiptKey() == null
                        ? SigningKey.temporary()
                        : SigningKey.load(
                                settings.store().receiptKey(), settings.store().home()));
        Ledger ledger = new Ledger(store, key, clock);
        return new GateRecords(
                store,
                runs,
                new BudgetCounters(store, clock),
                new ApprovalQueue(
                        store,
                        clock,
                        ledger,
                        settings.secrets(),
                        settings.store().receipts() ? recording : ApprovalQueue.Recording.OFF),
                ledger,
                new Citations(store, runs),
                new LabelMarks(store, clock),
                new RunHistory(store, clock, settings.history()),
                new ToolPins(new StoredValues(store, clock)));
    }

    private static Store store(GateSettings settings) {
        String url = settings.store().postgresUrl();
        if (url == null) {
            return settings.store().inMemory()
                    ? Store.inMemory()
                    : Store.sqlite(settings.store().home());
        }
        PostgresAddress address = StoreAddress.parse(url, System.getenv());
        address.secrets().forEach(settings.secrets()::addPassword);
        return Store.postgres(address);
    }

    @Override
    public void close() {
        store.close();
    }
}

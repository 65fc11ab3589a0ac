package dev.tollgate.internal.engine;

import dev.tollgate.internal.approval.ApprovalQueue;
import dev.tollgate.internal.budget.Counters;
import dev.tollgate.internal.citation.Citations;
import dev.tollgate.internal.dburl.PostgresAddress;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.receipt.SigningKey;
import dev.tollgate.internal.run.Runs;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreAddress;
import dev.tollgate.internal.thread.Lazy;
import java.time.Clock;

/** The store and everything kept in it. The commands that only look at state use this without a gate. */
public record Records(
        Store store, Runs runs, Counters counters, ApprovalQueue approvals, Ledger ledger, Citations citations)
        implements AutoCloseable {
    /** For a command. Connects to nothing yet. */
    public static Records of(GateSettings settings) {
        return of(
                settings,
                settings.storeUrl == null
                        ? ApprovalQueue.Recording.ON
                        : ApprovalQueue.Recording.IF_THE_KEY_IS_THE_CHAINS);
    }

    static Records of(GateSettings settings, ApprovalQueue.Recording recording) {
        Store store = store(settings);
        Clock clock = settings.clock;
        Runs runs = new Runs(store, clock);
        Lazy<SigningKey> key = new Lazy<>(() -> settings.inMemory && settings.receiptKey == null
                ? SigningKey.temporary()
                : SigningKey.load(settings.receiptKey, settings.home));
        Ledger ledger = new Ledger(store, key, clock);
        return new Records(
                store,
                runs,
                new Counters(store, clock),
                new ApprovalQueue(
                        store,
                        clock,
                        ledger,
                        settings.secrets,
                        settings.receipts ? recording : ApprovalQueue.Recording.OFF),
                ledger,
                new Citations(store, runs));
    }

    private static Store store(GateSettings settings) {
        if (settings.storeUrl == null) {
            return settings.inMemory ? Store.inMemory() : Store.sqlite(settings.home);
        }
        PostgresAddress address = StoreAddress.parse(settings.storeUrl, System.getenv());
        address.secrets().forEach(settings.secrets::addPassword);
        return Store.postgres(address);
    }

    @Override
    public void close() {
        store.close();
    }
}

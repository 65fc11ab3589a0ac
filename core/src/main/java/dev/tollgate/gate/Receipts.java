package dev.tollgate.gate;

import dev.tollgate.internal.receipt.ChainVerifier;
import dev.tollgate.internal.receipt.ExportFile;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.receipt.ReceiptFilter;
import dev.tollgate.internal.receipt.ReceiptPublicKey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The signed chain. A receipt is a JSON object of the documented format. */
public final class Receipts {
    /** The most receipts that one search looks at, so that a filter which matches nothing still answers soon. */
    private static final long MAX_SEARCHED = 50_000;

    private final Ledger ledger;

    /**
     * Receipts, newest first.
     *
     * @param next where to search on, even after an empty page; 0 at the end
     */
    public record Page(List<Map<String, Object>> receipts, long next) {
        /** One receipt for each call or decision: a start is kept only while its call has no other. */
        public List<Map<String, Object>> calls() {
            return Ledger.calls(receipts);
        }
    }

    /** @param message how many receipts hold, or the first that does not */
    public record Verification(boolean holds, String message) {}

    Receipts(Ledger ledger) {
        this.ledger = ledger;
    }

    /** The newest that match, however far back they are. */
    public List<Map<String, Object>> latest(Filter filter, int limit) {
        return ledger.latest(filter.filter, limit, Long.MAX_VALUE);
    }

    /** @param from {@link Long#MAX_VALUE}, and then each page's {@code next} */
    public Page search(Filter filter, long from, int limit) {
        Ledger.Page page = ledger.search(filter.filter, from, limit, MAX_SEARCHED);
        return new Page(page.receipts(), page.next());
    }

    /** Gives every receipt as a line of JSON, and a checkpoint last. */
    public void export(Consumer<String> lines) {
        ledger.export(lines);
    }

    /** A signed statement of where the chain ends now. */
    public String checkpoint() {
        return ledger.checkpoint();
    }

    /** As PEM. */
    public String publicKey() {
        return ledger.publicKey().pem();
    }

    /** Deletes older receipts, keeps the rest verifiable, and says how many went. */
    public long prune(Instant before) {
        return ledger.prune(before);
    }

    /**
     * Checks the store's chain, or an export, against this installation's key and the further ones.
     *
     * @param checkpoint a file with one that the chain must pass through
     */
    public Verification verify(@Nullable Path export, List<Path> furtherKeys, @Nullable Path checkpoint)
            throws IOException {
        List<ReceiptPublicKey> trusted = read(furtherKeys);
        trusted.add(ledger.publicKey());
        return verify(trusted, checkpoint, export == null ? ledger::export : lines -> ExportFile.read(export, lines));
    }

    /** Checks an export against these PEM files alone, with no store. */
    public static Verification verifyExport(Path export, List<Path> publicKeys, @Nullable Path checkpoint)
            throws IOException {
        return verify(read(publicKeys), checkpoint, lines -> ExportFile.read(export, lines));
    }

    private interface Chain {
        void read(Consumer<String> lines) throws IOException;
    }

    private static Verification verify(List<ReceiptPublicKey> trusted, @Nullable Path checkpoint, Chain chain)
            throws IOException {
        ChainVerifier verifier = new ChainVerifier(trusted);
        try {
            if (checkpoint != null) {
                ExportFile.read(checkpoint, verifier::expect);
            }
            chain.read(verifier::accept);
            return new Verification(true, verifier.finish());
        } catch (ChainVerifier.BrokenChain e) {
            return new Verification(false, String.valueOf(e.getMessage()));
        }
    }

    private static List<ReceiptPublicKey> read(List<Path> files) throws IOException {
        List<ReceiptPublicKey> keys = new ArrayList<>();
        for (Path file : files) {
            keys.add(ReceiptPublicKey.read(file));
        }
        return keys;
    }

    /** Which receipts to list. Immutable; each setter returns a copy, and an empty text matches any. */
    public static final class Filter {
        public static final Filter ALL = new Filter(new ReceiptFilter("", "", "", ""));

        private final ReceiptFilter filter;

        private Filter(ReceiptFilter filter) {
            this.filter = filter;
        }

        public Filter principal(String principal) {
            return copy(principal, filter.run(), filter.tool(), filter.outcome(), filter.since(), filter.until());
        }

        public Filter run(String run) {
            return copy(filter.principal(), run, filter.tool(), filter.outcome(), filter.since(), filter.until());
        }

        public Filter tool(String tool) {
            return copy(filter.principal(), filter.run(), tool, filter.outcome(), filter.since(), filter.until());
        }

        /** A receipt's outcome, or {@code failed} for any error. Another text is an IllegalArgumentException. */
        public Filter outcome(String outcome) {
            return copy(filter.principal(), filter.run(), filter.tool(), outcome, filter.since(), filter.until());
        }

        public Filter since(Instant since) {
            return copy(filter.principal(), filter.run(), filter.tool(), filter.outcome(), since, filter.until());
        }

        /** The first instant that is left out. */
        public Filter until(Instant until) {
            return copy(filter.principal(), filter.run(), filter.tool(), filter.outcome(), filter.since(), until);
        }

        private static Filter copy(
                String principal, String run, String tool, String outcome, Instant since, Instant until) {
            return new Filter(new ReceiptFilter(principal, run, tool, outcome, since, until));
        }
    }
}

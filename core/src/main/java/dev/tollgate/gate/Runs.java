package dev.tollgate.gate;

import dev.tollgate.internal.citation.Citation;
import dev.tollgate.internal.citation.CitationGraph;
import dev.tollgate.internal.engine.GateRecords;
import dev.tollgate.internal.history.RunHistory;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.receipt.ReceiptFilter;
import dev.tollgate.internal.run.RunTable;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The runs of all principals. */
public final class Runs {
    private final GateRecords records;

    Runs(GateRecords records) {
        this.records = records;
    }

    /** The latest, of one principal or, if that is empty, of all. */
    public List<Run> list(String principal, int limit) {
        return records.runs().list(principal, "", Math.max(0, limit)).stream()
                .map(run -> new Run(records, run))
                .toList();
    }

    /**
     * @param principal may be empty where only one has such a run
     * @throws IllegalArgumentException if there is none, or more than one
     */
    public Run get(String principal, String id) {
        return new Run(records, records.runs().one(principal, id));
    }

    /** One run as it was when it was looked up. Its calls and citations are read when they are asked for. */
    public static final class Run {
        private final GateRecords records;
        private final RunTable.Run run;

        private Run(GateRecords records, RunTable.Run run) {
            this.records = records;
            this.run = run;
        }

        public String id() {
            return run.id();
        }

        public String principal() {
            return run.principal();
        }

        public Instant lastSeen() {
            return run.lastSeen();
        }

        /** As {@code tollgate runs list --json} prints it, with its start, its errors and its metadata. */
        public Map<String, Object> asJson() {
            return run.asJson();
        }

        /** Of its newest receipts, one for each call or decision, newest first. */
        public List<Map<String, Object>> calls(int receipts) {
            return Ledger.calls(
                    records.ledger().latest(new ReceiptFilter(principal(), id(), "", ""), receipts, Long.MAX_VALUE));
        }

        /** The calls in its history, oldest first, without their results. */
        public List<Map<String, Object>> history() {
            return records.history().list(principal(), id()).stream()
                    .map(RunHistory.Kept::call)
                    .toList();
        }

        /** One call of its {@link #history}, with its {@code result} unless that was too large to keep. */
        public Optional<Map<String, Object>> keptCall(String callId) {
            return records.history().find(principal(), id(), callId).map(RunHistory.Kept::call);
        }

        public List<Map<String, Object>> citations() {
            return records.citations().ofRun(principal(), id()).stream()
                    .map(Citation::asJson)
                    .toList();
        }

        public String graphAsMermaid() {
            return graph().mermaid();
        }

        public String graphAsHtml() {
            return graph().html(id());
        }

        /** The {@code nodes} and {@code edges} of its citation graph, placed within a {@code width} and {@code height}. */
        public Map<String, Object> graphLayout() {
            return graph().layout();
        }

        /** Deletes it with its counts, citations and kept results. Its receipts stay. */
        public void delete() {
            records.runs().delete(run);
        }

        private CitationGraph graph() {
            return new CitationGraph(records.citations().ofRun(principal(), id()));
        }
    }
}

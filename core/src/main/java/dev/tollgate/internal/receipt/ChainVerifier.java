package dev.tollgate.internal.receipt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Checks an export, a line at a time and in constant memory. It trusts only the keys that it is given. */
public final class ChainVerifier {
    /** The chain is not as it was signed. */
    public static final class BrokenChain extends RuntimeException {
        private static final long serialVersionUID = 1;

        BrokenChain(String message) {
            super(message);
        }
    }

    private record Opened(Map<String, Object> fields, long sequence, String hash) {
        boolean isCheckpoint() {
            return Json.string(fields, "kind").equals("checkpoint");
        }
    }

    private final Map<String, ReceiptPublicKey> keys = new HashMap<>();
    private final TreeMap<Long, String> witnessed = new TreeMap<>();
    private long lines;
    private long first;
    private long last;
    private String lastHash = Ledger.GENESIS;
    private long prunedThrough;
    private boolean sealed;

    public ChainVerifier(List<ReceiptPublicKey> trusted) {
        trusted.forEach(key -> keys.put(key.id(), key));
    }

    /** Requires the chain to pass through a checkpoint that was kept elsewhere. */
    public void expect(String checkpoint) {
        Opened opened = open(checkpoint, "The checkpoint");
        if (!opened.isCheckpoint()) {
            throw new BrokenChain("The checkpoint file holds something other than a checkpoint.");
        }
        witnessed.put(opened.sequence(), Json.string(opened.fields(), "hash"));
    }

    public void accept(String line) {
        lines++;
        if (line.isBlank()) {
            return;
        }
        Opened opened = open(line, "Line " + lines);
        long sequence = opened.sequence();
        if (opened.isCheckpoint()) {
            if (sequence != last || !Json.string(opened.fields(), "hash").equals(lastHash)) {
                throw new BrokenChain(
                        sequence > last
                                ? "The tail is cut off: the checkpoint is at receipt " + sequence
                                        + ", but the chain ends at " + last + "."
                                : "The checkpoint on line " + lines + " does not match the receipt before it.");
            }
            sealed = true;
            return;
        }
        if (first != 0 && sequence != last + 1) {
            throw new BrokenChain("Receipt " + (last + 1) + " is missing or out of order: receipt " + sequence
                    + " follows receipt " + last + ".");
        }
        String previous = Json.string(opened.fields(), "previous");
        if ((first != 0 || sequence == 1) && !previous.equals(lastHash)) {
            throw new BrokenChain("Receipt " + sequence + " does not follow from the receipt before it.");
        }
        compare(sequence - 1, previous);
        compare(sequence, opened.hash());
        if (opened.fields().get("through") instanceof Long through) {
            prunedThrough = Math.max(prunedThrough, through);
        }
        first = first == 0 ? sequence : first;
        last = sequence;
        lastHash = opened.hash();
        sealed = false;
    }

    /** Checks both ends of the chain, and says what was verified. */
    public String finish() {
        if (!sealed) {
            throw new BrokenChain("The tail is cut off: no checkpoint follows receipt " + last + ".");
        }
        if (first - 1 > prunedThrough) {
            throw new BrokenChain("Receipts " + (prunedThrough + 1) + " to " + (first - 1)
                    + " are missing, and no prune accounts for them.");
        }
        if (!witnessed.isEmpty() && witnessed.lastKey() > last) {
            throw new BrokenChain("The tail is cut off: the checkpoint is at receipt " + witnessed.lastKey()
                    + ", but the chain ends at " + last + ".");
        }
        if (!witnessed.isEmpty() && witnessed.firstKey() < first - 1) {
            throw new BrokenChain("The checkpoint is at receipt " + witnessed.firstKey()
                    + ", which was pruned, so it cannot be compared. Use a later one.");
        }
        long count = last - first + 1;
        return first == 0
                ? "There are no receipts."
                : count + (count == 1 ? " receipt" : " receipts") + " verified (" + first + " to " + last + ")"
                        + (first > 1 ? "; earlier ones were pruned." : ".");
    }

    private void compare(long sequence, String hash) {
        if (!witnessed.getOrDefault(sequence, hash).equals(hash)) {
            throw new BrokenChain(
                    "Receipt " + sequence + " is not the one that the checkpoint saw: the chain was rewritten.");
        }
    }

    private Opened open(String line, String place) {
        Map<String, Object> fields;
        try {
            fields = new LinkedHashMap<>(Json.parseObject(line));
        } catch (IllegalArgumentException e) {
            throw new BrokenChain(place + " is not a receipt: " + Texts.visible(Texts.reason(e)) + ".");
        }
        if (!(fields.remove("signature") instanceof String signature)
                || !(fields.get("sequence") instanceof Long sequence)) {
            throw new BrokenChain(place + " is not a receipt: it lacks a signature or a sequence number.");
        }
        String subject = place + " (receipt " + sequence + ")";
        ReceiptPublicKey key = keys.get(Json.string(fields, "key"));
        if (key == null) {
            throw new BrokenChain(subject + " is signed by the unknown key "
                    + Texts.visible(Texts.cut(Json.string(fields, "key"), 32))
                    + ". If you trust that key, give it with --public-key.");
        }
        byte[] message = CanonicalJson.hasExactNumbers(fields)
                ? CanonicalJson.write(fields).getBytes(UTF_8)
                : new byte[0];
        if (!key.verifies(message, signature)) {
            throw new BrokenChain(subject + " was changed: its signature does not match.");
        }
        return new Opened(fields, sequence, Texts.sha256(message));
    }
}

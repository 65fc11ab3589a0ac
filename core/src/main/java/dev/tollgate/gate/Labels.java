package dev.tollgate.gate;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.label.LabelMarks;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The labels that callers have been given. Where a method selects by label, principal and run, an empty one matches any. */
public final class Labels {
    private static final int MAX_LISTED = 10_000;

    private final LabelMarks marks;

    /**
     * A label in force. Its principal and run are empty where its scope does not tell them apart.
     *
     * @param call the id of the latest call that brought it, which is also that of its receipt
     */
    public record Given(String label, String principal, String run, String tool, String call, Instant lapses) {
        public Map<String, Object> asJson() {
            return Json.object(
                    "label",
                    label,
                    "principal",
                    principal,
                    "run",
                    run,
                    "tool",
                    tool,
                    "call",
                    call,
                    "lapses",
                    lapses.toString());
        }
    }

    Labels(LabelMarks marks) {
        this.marks = marks;
    }

    /** Up to 10,000. */
    public List<Given> list(String label, String principal, String run) {
        return marks.list(label, principal, run).stream()
                .limit(MAX_LISTED)
                .map(mark -> new Given(
                        mark.label(),
                        mark.owner().principal(),
                        mark.owner().run(),
                        mark.tool(),
                        mark.call(),
                        mark.lapses()))
                .toList();
    }

    /** Takes labels away, and says how many there were. */
    public int clear(String label, String principal, String run) {
        return marks.clear(label, principal, run);
    }
}

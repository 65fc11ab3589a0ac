package dev.tollgate;

import java.util.List;
import java.util.Locale;

/**
 * What a statement that waits for approval would do, found without running it.
 *
 * @param argument the one that holds the statement, or empty
 * @param where whether it could have a WHERE, and has one
 * @param notes what else the approver should know, in sentences
 */
public record WritePreview(
        String sql, String argument, List<String> tables, Size size, Where where, List<String> notes, Sample sample) {
    public enum Where {
        PRESENT,
        MISSING,
        NOT_APPLICABLE
    }

    /** From the surest down. */
    public enum Certainty {
        COUNTED,
        AT_MOST,
        ESTIMATED,
        UNKNOWN
    }

    /** @param verb such as {@code update} */
    public record Size(String verb, long rows, Certainty certainty) {
        public String sentence() {
            String count = String.format(Locale.ROOT, "%,d row%s", rows, rows == 1 ? "" : "s");
            return switch (certainty) {
                case COUNTED -> "It would " + verb + " " + count + ".";
                case AT_MOST -> "It would " + verb + " at most " + count + ".";
                case ESTIMATED -> "It would " + verb + " about " + count + ": this is the planner's estimate.";
                case UNKNOWN -> "How many rows it would " + verb + " is unknown.";
            };
        }
    }

    /** A few of the rows, which only operators are shown. */
    public record Sample(List<String> columns, List<List<String>> rows) {
        public static final Sample NONE = new Sample(List.of(), List.of());
    }
}

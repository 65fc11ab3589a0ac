package dev.tollgate.sql.internal.syntax;

import java.util.List;

/** A statement as JSqlParser is shown it, with what the parser must find in it. */
final class Skeleton {
    /** The first token of each type. */
    final List<Integer> types;
    /** Tokens after which the parser must find a table, a function or a bracket. */
    final List<Integer> beforeTables;
    /** How many SELECTs the parser must find. */
    final int selects;

    private final String text;
    private final int[] offsets;

    Skeleton(String text, int[] offsets, List<Integer> types, List<Integer> beforeTables, int selects) {
        this.text = text;
        this.offsets = offsets;
        this.types = types;
        this.beforeTables = beforeTables;
        this.selects = selects;
    }

    String text() {
        return text;
    }

    /** The token that was rendered at an offset of {@link #text()}. */
    int tokenAt(int offset) {
        int low = 0;
        int high = offsets.length - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (offsets[middle] <= offset) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}

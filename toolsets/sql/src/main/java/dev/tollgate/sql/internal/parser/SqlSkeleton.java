package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** A statement as JSqlParser is shown it, with what the parser must find in it. */
final class SqlSkeleton {
    private static final Set<String> CONSTANTS = Set.of("1", "'s'");

    /** The first token of each type. */
    final List<Integer> types = new ArrayList<>();
    /** The first token of what may be a type, or a call. */
    final List<Integer> possibleTypes = new ArrayList<>();
    /** Tokens after which the parser must find a table, a function or a bracket. */
    final List<Integer> beforeTables = new ArrayList<>();
    /** The aliases of {@code USING (...) AS j}, which the parser is not shown. */
    final List<Integer> joinAliases = new ArrayList<>();
    /** How many SELECTs the parser must find. */
    int selects;

    /** What the words after a write's verb say, which the parser is not shown. */
    SqlWrite.Resolution resolution = SqlWrite.Resolution.FAIL;

    private final StringBuilder text = new StringBuilder();
    private final int[] offsets;
    private final BitSet skipped = new BitSet();
    private String last = "";

    SqlSkeleton(int tokens) {
        this.offsets = new int[tokens];
    }

    String text() {
        return text.toString();
    }

    /** Notes that a token is rendered from here on. */
    void place(int token) {
        offsets[token] = text.length();
    }

    /** The parser will not find a query that it is not shown, so the statement is refused. A cast still counts. */
    void skip(SqlText sql, int i) {
        place(i);
        skipped.set(i);
        SqlToken token = sql.at(i);
        boolean query = token.is("select")
                || (sql.at(i - 1).is("(") && (token.is("from") || SqlGrammar.QUERY_STARTS.contains(token.word())));
        selects += query && !sql.at(i - 1).is(".") ? 1 : 0;
        if (token.is("::") || token.is("as")) {
            types.add(i + 1);
        }
    }

    void append(String piece) {
        // The parser takes no two signs in a row.
        if (!piece.isEmpty() && !(isSign(piece) && endsInSign())) {
            last = piece.substring(piece.lastIndexOf(' ') + 1);
            text.append(piece).append(' ');
        }
    }

    boolean endsInSign() {
        return isSign(last);
    }

    boolean endsInAssignment() {
        return last.equals("=");
    }

    boolean endsInName() {
        return last.length() > 1 && last.charAt(0) == 'n' && Character.isDigit(last.charAt(1));
    }

    boolean endsInValue() {
        return endsInName() || CONSTANTS.contains(last) || last.equals(")") || last.equals("end");
    }

    private static boolean isSign(String piece) {
        return piece.equals("-") || piece.equals("+");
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

    int length() {
        return text.length();
    }

    /** The first of the tokens just before one that were rendered as nothing, such as ONLY; else that token. */
    int firstSilentBefore(int token) {
        int first = token;
        while (first > 0 && offsets[first - 1] == offsets[token] && !skipped.get(first - 1)) {
            first--;
        }
        return first;
    }
}

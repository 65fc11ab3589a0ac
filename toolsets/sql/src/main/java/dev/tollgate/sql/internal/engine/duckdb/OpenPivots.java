package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * DuckDB gives no tree for a PIVOT whose values come from the data. So its parser is shown the statement with a list
 * of values for each column, and with a subquery of values as one more aggregate. Every token is still shown, and a
 * PIVOT that is missed here stays without a tree.
 */
final class OpenPivots {
    private static final Set<String> QUERIES = Set.of("select", "from", "with", "values", "table", "(");
    private static final Set<String> ENDS =
            Set.of("using", "group", "order", "limit", "offset", "union", "intersect", "except", ")");

    private static final int MOST_COLUMNS = 100;

    private final SqlText sql;
    private final List<Integer> order;
    private final Map<Integer, String> before = new HashMap<>();
    private final Map<Integer, String> after = new HashMap<>();

    OpenPivots(SqlText sql) {
        this.sql = sql;
        this.order = new ArrayList<>(IntStream.range(0, sql.size()).boxed().toList());
        for (int i = 0; i < sql.size() && after.size() < MOST_COLUMNS; i++) {
            int on = sql.at(i).is("pivot") || sql.at(i).is("pivot_wider") ? on(i) : -1;
            if (on >= 0) {
                close(on);
            }
        }
    }

    boolean any() {
        return !after.isEmpty();
    }

    /** The tokens in the order in which to show them. */
    List<Integer> order() {
        return order;
    }

    String before(int token) {
        return before.getOrDefault(token, "");
    }

    String after(int token) {
        return after.getOrDefault(token, "");
    }

    /** The ON of the statement that starts at a token, which follows those of its joins, or -1. */
    private int on(int pivot) {
        SqlToken start = sql.at(pivot - 1);
        boolean afterCte = start.is(")") && !sql.at(pivot + 1).is("(");
        boolean afterBracket =
                start.is(")") && sql.at(sql.opening(pivot - 1) - 1).is("as");
        if (pivot > 0 && !start.is("(") && !afterCte && !afterBracket) {
            return -1;
        }
        int on = -1;
        for (int i = pivot + 1; i < sql.size(); i = next(i)) {
            if (sql.at(i).is(")") || (on >= 0 && ENDS.contains(sql.at(i).word()))) {
                break;
            }
            on = sql.at(i).is("on") ? i : on;
        }
        return on;
    }

    private void close(int on) {
        List<Integer> queries = new ArrayList<>();
        int in = -1;
        int i = on + 1;
        for (; ; i = next(i)) {
            boolean end = i >= sql.size() || ENDS.contains(sql.at(i).word());
            if ((end || sql.at(i).is(",")) && !sql.at(i - 1).is(",")) {
                if (in < 0) {
                    after.merge(i - 1, " IN (1)", String::concat);
                } else if (sql.at(in + 1).is("(")
                        && QUERIES.contains(sql.at(in + 2).word())) {
                    after.merge(in, " (1)", String::concat);
                    queries.add(in + 1);
                }
                in = -1;
            }
            if (end || after.size() >= MOST_COLUMNS) {
                break;
            }
            in = sql.at(i).is("in") ? i : in;
        }
        boolean using = sql.at(i).is("using");
        for (int open : queries) {
            List<Integer> tokens =
                    IntStream.rangeClosed(open, sql.closing(open)).boxed().toList();
            order.removeAll(Set.copyOf(tokens));
            int place = i >= sql.size() ? order.size() : order.indexOf(i) + (using ? 1 : 0);
            order.addAll(place, tokens);
            before.put(open, using ? " " : open == queries.get(0) ? " USING " : ", ");
            after.merge(sql.closing(open), using ? ", " : " ", String::concat);
        }
    }

    private int next(int i) {
        return sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1;
    }
}

package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.TableClause;
import dev.tollgate.sql.internal.syntax.BracketLevel;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.SqlToken.Kind;
import java.util.Set;

/** The clauses that the parser is not shown. Each is matched to its end, and has no place for a table. */
final class SilentClauses {
    private static final Set<String> WRITES =
            Set.of("insert", "update", "delete", "low_priority", "high_priority", "quick");
    private static final Set<String> BEFORE_ONLY = Set.of("from", "join", ",", "(", "update", "using", "table", "into");

    private final SqlText sql;
    private final Lookaround look;
    private final SqlSkeleton skeleton;

    SilentClauses(SqlText sql, SqlSkeleton skeleton) {
        this.sql = sql;
        this.look = new Lookaround(sql);
        this.skeleton = skeleton;
    }

    /** The last token of the clause that starts at a token, or -1. */
    int end(int i, BracketLevel level) {
        SqlToken before = sql.at(i - 1);
        SqlToken next = sql.at(i + 1);
        String word = sql.at(i).word();
        if (before.is(".")) {
            return -1;
        }
        // The table's name in ON CONFLICT (sale.id).
        if (level.function.equals("conflict")
                && sql.at(i).isName()
                && next.is(".")
                && sql.at(i + 2).isName()) {
            return i + 1;
        }
        if (level.inInterval && SqlGrammar.INTERVAL_UNITS.contains(word) && skeleton.endsInValue() && !next.is("(")) {
            level.inInterval = false;
            return Math.max(i, look.endOfIntervalFields(i - 1));
        }
        int last = level.listsTables() ? amongTables(i) : -1;
        if (last >= 0) {
            return last;
        }
        return switch (word) {
            case "partition" -> level.clause.equals("insert") ? TableClause.endOfPartitions(sql, i) : -1;
            case "low_priority", "high_priority", "ignore", "quick" ->
                has(Feature.STATEMENT_MODIFIERS)
                                && WRITES.contains(before.word())
                                && (!word.equals("quick") || sql.at(0).is("delete"))
                        ? i
                        : -1;
            case "collate" -> next.isName() || next.kind() == Kind.STRING ? sql.endOfName(i + 1) : -1;
            case "uescape" ->
                has(Feature.ESCAPE_STRINGS) && before.kind() == Kind.STRING && next.kind() == Kind.STRING ? i + 1 : -1;
            case "using" -> has(Feature.FREE_OPERATORS) ? look.endOfOperator(i + 1) : -1;
            case "asc", "desc" ->
                level.listsTables() || level.clause.equals("select") || !look.endsValue(i - 1) ? -1 : i;
            case "row", "rows" -> {
                if (startsAssignedRow(i)) {
                    yield i;
                }
                yield level.clause.equals("limit") && skeleton.endsInValue() ? endOfRows(i) : -1;
            }
            case "search", "cycle" -> level.clause.equals("with") ? endOfSearchOrCycle(i) : -1;
            case "as" -> before.is(")") && level.listsTables() ? joinAlias(i) : -1;
            default -> -1;
        };
    }

    /** The last of the words that follow SELECT and say how to run it. */
    int endOfSelectModifiers(int select) {
        int last = select;
        while (sql.at(last + 1).is("all")
                || (has(Feature.STATEMENT_MODIFIERS)
                        && SqlGrammar.SELECT_MODIFIERS.contains(sql.at(last + 1).word())
                        && !sql.at(last + 2).is(".")
                        && !sql.at(last + 2).is(","))) {
            last++;
        }
        return last;
    }

    /** The word in {@code SET (a, b) = ROW (1, 2)}. */
    private boolean startsAssignedRow(int i) {
        return skeleton.endsInAssignment()
                && sql.at(i).is("row")
                && sql.at(i - 2).is(")")
                && sql.at(i + 1).is("(");
    }

    private int amongTables(int i) {
        SqlToken before = sql.at(i - 1);
        SqlToken token = sql.at(i);
        if (token.is("only")) {
            return has(Feature.INHERITANCE_MARKS)
                            && BEFORE_ONLY.contains(before.word())
                            && !sql.at(i + 1).is("(")
                    ? i
                    : -1;
        } else if (!skeleton.endsInValue()) {
            return -1;
        } else if (token.is("*")) {
            return has(Feature.INHERITANCE_MARKS) && before.isName() ? i : -1;
        } else if (token.is("(")) {
            return has(Feature.RECORD_FUNCTIONS)
                            && skeleton.endsInName()
                            && sql.at(i - (sql.at(i - 2).is("as") ? 3 : 2)).is(")")
                    ? columnDefinitions(i)
                    : -1;
        } else if (token.is("as") && sql.at(i + 1).is("(")) {
            return has(Feature.RECORD_FUNCTIONS) && before.is(")") ? columnDefinitions(i + 1) : -1;
        }
        return Math.max(
                TableClause.endOfHint(sql, i),
                Math.max(TableClause.endOfPartitions(sql, i), TableClause.endOfSample(sql, i)));
    }

    /** The names with types that follow a function which gives records. */
    private int columnDefinitions(int open) {
        if (!sql.at(open + 1).isName() || !sql.at(open + 2).isName()) {
            return -1;
        }
        int close = sql.closing(open);
        for (int i = open; i < close; i = sql.at(i + 1).is("(") ? sql.closing(i + 1) : i + 1) {
            if (i == open || sql.at(i).is(",")) {
                skeleton.types.add(i + 2);
            }
        }
        return close;
    }

    private int endOfRows(int rows) {
        if (sql.at(rows + 1).is("with") && sql.at(rows + 2).is("ties")) {
            return rows + 2;
        }
        boolean examined = sql.at(rows + 1).is("examined") && sql.at(rows + 2).kind() == Kind.NUMBER;
        return examined ? rows + 2 : sql.at(rows + 1).is("only") ? rows + 1 : rows;
    }

    /** {@code SEARCH DEPTH FIRST BY a SET b}, or {@code CYCLE a SET b TO 1 DEFAULT 0 USING c}. */
    private int endOfSearchOrCycle(int first) {
        boolean search = sql.at(first).is("search");
        if (search && !(sql.at(first + 2).is("first") && sql.at(first + 3).is("by"))) {
            return -1;
        }
        int last = look.endOfNames(search ? first + 4 : first + 1);
        if (last >= 0 && !search && sql.at(last + 1).is("restrict")) {
            return last + 1;
        } else if (last < 0 || !sql.at(last + 1).lowerText().equals("set")) {
            return -1;
        }
        last += 2;
        if (search) {
            return last;
        }
        for (String word : new String[] {"to", "default"}) {
            last = sql.at(last + 1).is(word) ? endOfConstant(last + 2) : last;
        }
        return sql.at(last + 1).is("using") && sql.at(last + 2).isName() ? last + 2 : -1;
    }

    private int endOfConstant(int first) {
        if (!look.isPlainName(first)) {
            return first;
        }
        skeleton.types.add(first);
        return look.endOfType(first) + 1;
    }

    private int joinAlias(int as) {
        int open = sql.opening(as - 1);
        if (!has(Feature.JOIN_USING_ALIASES) || !sql.at(open - 1).is("using") || look.endOfNames(open + 1) != as - 2) {
            return -1;
        }
        skeleton.joinAliases.add(as + 1);
        return as + 1;
    }

    private boolean has(Feature feature) {
        return sql.dialect().has(feature);
    }
}

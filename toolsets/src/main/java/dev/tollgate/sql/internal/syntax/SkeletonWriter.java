package dev.tollgate.sql.internal.syntax;

import dev.tollgate.sql.internal.syntax.Dialect.Trait;
import dev.tollgate.sql.internal.syntax.Token.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * Writes a {@link Skeleton}. Names become {@code n} and their token's index, literals become constants,
 * and each engine's own operators and call forms become plain ones. So the parser's ideas of quoting, comments and
 * reserved words never matter, and it reads SQL that it otherwise could not.
 *
 * <p>No rule may drop a name from a place where a table can stand: that is why prefixes become {@code -}.
 */
final class SkeletonWriter {
    private static final Set<String> KEPT_OPERATORS = Set.of("=", "*", "-");
    private static final Set<String> QUERY_STARTS = Set.of("select", "with", "values", "table");
    private static final Set<String> CASTS = Set.of("cast", "try_cast");
    private static final Set<String> BEFORE_TABLE =
            Set.of("from", "join", ",", "(", "update", "using", "table", "into");

    private final SqlText sql;
    private final Lookaround look;
    private final boolean postgres;
    private final StringBuilder text = new StringBuilder();
    private final int[] offsets;
    private final Deque<Level> levels = new ArrayDeque<>();
    private boolean afterSign;
    private Level level = new Level("");

    private final List<Integer> types = new ArrayList<>();
    private final List<Integer> beforeTables = new ArrayList<>();
    private int selects;

    /** One pair of brackets. */
    private static final class Level {
        /** The word before the bracket, until a query shows that this is no call. */
        String function;

        boolean inInterval;
        int openCases;

        Level(String function) {
            this.function = function;
        }
    }

    SkeletonWriter(SqlText sql) {
        this.sql = sql;
        this.look = new Lookaround(sql);
        this.postgres = sql.dialect().has(Trait.POSTGRES_TOKENS);
        this.offsets = new int[sql.size()];
        int next = 0;
        while (next < sql.size()) {
            int start = text.length();
            int last = Math.min(render(next), sql.size() - 1);
            offsets[next] = start;
            for (int skipped = next + 1; skipped <= last; skipped++) {
                offsets[skipped] = text.length();
                // The parser will not find this one, so the statement is refused.
                Token token = sql.at(skipped);
                boolean query = token.is("select")
                        || (sql.at(skipped - 1).is("(") && (token.is("from") || QUERY_STARTS.contains(token.word())));
                selects += query && !sql.at(skipped - 1).is(".") ? 1 : 0;
            }
            next = last + 1;
        }
    }

    Skeleton skeleton() {
        return new Skeleton(text.toString(), offsets, types, beforeTables, selects);
    }

    /** Renders from a token on, and returns the last one that it used. */
    private int render(int i) {
        Token token = sql.at(i);
        return switch (token.kind()) {
            case STRING -> emit(sql.at(i - 1).is("as") ? "n" + i : sql.at(i - 1).kind() == Kind.STRING ? "" : "'s'", i);
            case NUMBER, PARAMETER -> emit("1", i);
            case QUOTED_NAME -> name(i);
            case WORD -> sql.at(i - 1).is(".") ? name(i) : word(i);
            case OPERATOR ->
                emit(look.isQuantified(i) ? "=" : KEPT_OPERATORS.contains(token.word()) ? token.word() : "+", i);
            case SYMBOL -> symbol(i);
        };
    }

    private int symbol(int i) {
        switch (sql.at(i).word()) {
            case "(", "[" -> {
                if (postgres && sql.at(i).is("(") && look.definesColumns(i)) {
                    return columnDefinitions(i);
                }
                levels.push(level);
                boolean query = QUERY_STARTS.contains(sql.at(i + 1).word());
                level = new Level(query ? "" : sql.at(i - 1).word());
                return emit(sql.at(i).is("(") ? "(" : "+ f(", i);
            }
            case ")", "]" -> {
                level = levels.pop();
                emit(")", i);
                int last = i;
                while (sql.at(last + 1).is(".")
                        && (sql.at(last + 2).isName() || sql.at(last + 2).is("*"))) {
                    last += 2;
                }
                return last;
            }
            case ":" -> {
                return emit(sql.at(i + 1).is("]") ? "+ 1" : "+ 1 +", i);
            }
            case ":=" -> {
                return emit("+", i);
            }
            case "::" -> {
                return type(i + 1);
            }
            default -> {
                return emit(sql.at(i).word(), i);
            }
        }
    }

    private int word(int i) {
        String word = sql.at(i).word();
        Token next = sql.at(i + 1);
        if (sql.at(i - 1).is("as") && look.isLabel(i)) {
            return name(i);
        }
        if (word.equals("select") || word.equals("table")) {
            level.function = "";
        }
        if (level.inInterval && Grammar.INTERVAL_UNITS.contains(word) && look.endsValue(i - 1) && !next.is("(")) {
            level.inInterval = false;
            return next.is("to")
                            && Grammar.INTERVAL_UNITS.contains(sql.at(i + 2).word())
                    ? i + 2
                    : i;
        }
        if (Grammar.KEYWORD_ARGUMENTS.contains(level.function)) {
            int last = betweenArguments(i);
            if (last >= 0) {
                return last;
            }
        }
        if (word.equals("as") && CASTS.contains(level.function)) {
            types.add(i + 1);
            return look.endOfLevel(i);
        }
        for (Grammar.Phrase phrase : Grammar.phrasesFrom(word)) {
            int last = look.match(phrase, i);
            if (last >= 0) {
                if (phrase.replacement().endsWith("join")) {
                    beforeTables.add(last);
                }
                return emit(
                        phrase.replacement().equals("+") && look.isQuantified(last) ? "=" : phrase.replacement(), last);
            }
        }
        int last = special(i);
        if (last >= 0) {
            return last;
        }
        return Grammar.KEYWORDS.contains(word) ? emit(word, i) : name(i);
    }

    /** Renders a word that has a rule of its own, or returns -1. */
    private int special(int i) {
        Token next = sql.at(i + 1);
        boolean sqlite = sql.dialect().has(Trait.SQLITE_TOKENS);
        switch (sql.at(i).word()) {
            case "select" -> selects++;
            case "from", "join" -> beforeTables.add(i);
            case "table" -> {
                selects++;
                beforeTables.add(i);
                return emit("select * from", i);
            }
            case "in" -> {
                if (sqlite && !next.is("(")) {
                    selects++;
                    emit("in (select * from", i);
                    int last = sql.endOfName(i + 1);
                    return emit(")", inTable(i + 1, last));
                }
            }
            case "only" -> {
                return postgres && BEFORE_TABLE.contains(sql.at(i - 1).word()) ? i : -1;
            }
            case "left", "right", "insert" -> {
                return next.is("(") ? name(i) : -1;
            }
            case "values" -> {
                return next.is("(") && sql.at(i - 1).kind() == Kind.OPERATOR ? name(i) : -1;
            }
            case "array" -> {
                return next.is("[") ? emit("1", i) : next.is("(") ? emit("-", i) : -1;
            }
            case "collate" -> {
                return next.isName() || next.kind() == Kind.STRING ? sql.endOfName(i + 1) : -1;
            }
            case "interval" -> {
                if (look.startsValue(i + 1) && !(next.is("(") && look.hasSeveralArguments(i + 1))) {
                    level.inInterval = true;
                    return emit("-", i);
                }
            }
            case "sql_no_cache", "sql_calc_found_rows" -> {
                return sql.at(i - 1).is("select") && !postgres ? i : -1;
            }
            case "filter" -> {
                return next.is("(") && sql.at(i + 2).is("where") ? emit("+ f", i) : -1;
            }
            case "where" -> {
                return sql.at(i - 1).is("(") && level.function.equals("filter") ? i : -1;
            }
            case "case" -> level.openCases++;
            case "end" -> {
                if (level.openCases == 0) {
                    return name(i);
                }
                level.openCases--;
            }
            case "full", "any", "some", "offset" -> {
                return look.isPlainColumn(i) ? name(i) : -1;
            }
            case "cycle" -> {
                return sql.at(i - 1).is(")") && look.startsValue(i + 1) ? emit("cycle", i) : -1;
            }
            case "binary", "variadic" -> {
                return look.startsValue(i + 1) ? emit("-", i) : -1;
            }
            case "like", "ilike", "regexp", "rlike", "glob", "match", "div", "mod", "xor", "overlaps", "escape" -> {
                int before = sql.at(i - 1).is("not") ? i - 2 : i - 1;
                return look.endsValue(before) && look.startsValue(i + 1)
                        ? emit(look.isQuantified(i) ? "=" : "+", i)
                        : -1;
            }
            case "not" -> {
                return look.endsValue(i - 1) && !next.is("in") && !next.is("between")
                        ? emit(next.is("null") ? "+" : "", i)
                        : -1;
            }
            default -> {}
        }
        return -1;
    }

    private int inTable(int first, int last) {
        for (int i = first; i <= last; i++) {
            emit(sql.at(i).is(".") ? "." : sql.at(i).isName() ? "n" + i : "?", i);
        }
        return last;
    }

    private int name(int i) {
        if (look.isBaseWindow(i)) {
            return i;
        }
        // DATE '2024-01-01' and its like.
        if (sql.at(i + 1).kind() == Kind.STRING
                && !sql.at(i - 1).is(".")
                && (postgres
                        || Grammar.isBuiltInType(sql.at(i).word())
                        || sql.at(i).word().startsWith("_"))) {
            types.add(i);
            return emit("-", i);
        }
        return emit("n" + i, i);
    }

    /** Renders a keyword inside SUBSTRING, TRIM and their like as a comma, or returns -1. */
    private int betweenArguments(int i) {
        return switch (sql.at(i).word()) {
            case "both", "leading", "trailing" -> sql.at(i + 1).is("from") ? i + 1 : i;
            case "from" ->
                sql.at(i - 1).is("distinct") ? -1 : emit(sql.at(i - 1).is("(") ? "" : ",", i);
            case "for", "placing" -> look.endsValue(i - 1) ? emit("+", i) : -1;
            case "separator" -> sql.at(i + 1).kind() == Kind.STRING ? i + 1 : -1;
            case "columns" -> sql.at(i + 1).is("(") ? sql.closing(i + 1) : -1;
            case "in" ->
                level.function.equals("position")
                        ? emit(",", i)
                        : level.function.equals("against") ? look.endOfLevel(i) : -1;
            case "using", "returning" -> look.endOfLevel(i);
            default -> -1;
        };
    }

    private int columnDefinitions(int open) {
        int close = sql.closing(open);
        for (int i = open; i < close; i = sql.at(i + 1).is("(") ? sql.closing(i + 1) : i + 1) {
            if (i == open || sql.at(i).is(",")) {
                types.add(i + 2);
            }
        }
        return emit(sql.at(open - 1).is("as") ? "n" + open : "", close);
    }

    /** Skips the type that starts at a token, and returns its last one. */
    private int type(int first) {
        if (!sql.at(first).isName()) {
            return emit("::", first - 1);
        }
        types.add(first);
        return look.endOfType(first);
    }

    private int emit(String piece, int last) {
        // The parser takes no two signs in a row.
        boolean sign = piece.equals("-") || piece.equals("+");
        if (!piece.isEmpty() && !(sign && afterSign)) {
            afterSign = sign;
            text.append(piece).append(' ');
        }
        return last;
    }
}

package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.syntax.BracketLevel;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.SqlToken.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/**
 * Writes a {@link SqlSkeleton}. Names become {@code n} and their token's index, literals become constants, and every
 * operator becomes a sign. So the parser's ideas of quoting, comments, reserved words and precedence never matter, and
 * it reads SQL that it otherwise could not.
 *
 * <p>No rule may drop a name from a place where a table can stand: that is why prefixes become {@code -}.
 */
final class SkeletonWriter {
    private static final Set<String> CASTS = Set.of("cast", "try_cast", "xmlserialize", "treat");
    private static final Set<String> BEFORE_JOINS = Set.of("from", "join", "straight_join", ",", "(", "update");

    private final SqlText sql;
    private final Lookaround look;
    private final SilentClauses silent;

    private final SqlSkeleton skeleton;
    private final Deque<BracketLevel> levels = new ArrayDeque<>();
    private BracketLevel level = new BracketLevel("");

    private SkeletonWriter(SqlText sql) {
        this.sql = sql;
        this.look = new Lookaround(sql);

        this.skeleton = new SqlSkeleton(sql.size());
        this.silent = new SilentClauses(sql, skeleton);
    }

    static SqlSkeleton write(SqlText sql) {
        SkeletonWriter writer = new SkeletonWriter(sql);
        int next = 0;
        while (next < sql.size()) {
            writer.skeleton.place(next);
            int last = Math.min(writer.render(next), sql.size() - 1);
            for (int skipped = next + 1; skipped <= last; skipped++) {
                writer.skeleton.skip(sql, skipped);
            }
            next = last + 1;
        }
        return writer.skeleton;
    }

    /** Renders from a token on, and returns the last one that it used. */
    private int render(int i) {
        int last = silent.end(i, level);
        if (last >= 0) {
            if (last == i && sql.at(i).is("ignore")) {
                skeleton.resolution = SqlWrite.Resolution.IGNORE;
            }
            return last;
        }
        SqlToken token = sql.at(i);
        return switch (token.kind()) {
            case STRING ->
                sql.at(i - 1).kind() == Kind.STRING ? i : value(sql.at(i - 1).is("as") ? "n" + i : "'s'", i);
            case NUMBER, PARAMETER -> value("1", i);
            case QUOTED_NAME -> name(i);
            case WORD -> sql.at(i - 1).is(".") ? name(i) : word(i);
            case OPERATOR -> operator(i);
            case SYMBOL -> symbol(i);
        };
    }

    private int operator(int i) {
        if (sql.at(i).is("=") && level.assigning) {
            level.assigning = false;
            return emit("=", i);
        }
        return emit(sql.at(i).is("*") && (!skeleton.endsInValue() || look.isLabel(i)) ? "*" : "+", i);
    }

    private int symbol(int i) {
        String symbol = sql.at(i).word();
        switch (symbol) {
            case "(", "[" -> {
                return open(i);
            }
            case ")", "]" -> {
                level = levels.pop();
                int last = i;
                while (sql.at(last + 1).is(".")
                        && (sql.at(last + 2).isName() || sql.at(last + 2).is("*"))) {
                    last += 2;
                }
                return emit(")", last);
            }
            case ":" -> {
                return emit(sql.at(i + 1).is("]") ? "+ 1" : "+ 1 +", i);
            }
            case ":=" -> {
                return emit("+", i);
            }
            case "::" -> {
                return sql.at(i + 1).isName() ? type(i + 1) : emit("::", i);
            }
            case "," -> {
                if (level.clause.equals("columns")) {
                    skeleton.possibleTypes.add(i + 2);
                }
                return keyword(symbol, i);
            }
            default -> {
                return emit(symbol, i);
            }
        }
    }

    private int open(int i) {
        SqlToken before = sql.at(i - 1);
        SqlToken next = sql.at(i + 1);
        boolean query = SqlGrammar.QUERY_STARTS.contains(next.word()) || (next.is("from") && !before.is("trim"));
        boolean window = level.clause.equals("window") && before.is("as");
        boolean joins = level.listsTables()
                && BEFORE_JOINS.contains(before.word())
                && !(before.is("from") && sql.at(i - 2).is("rows") && skeleton.endsInName());
        if (level.onlyValues && skeleton.endsInValue() && (query || !skeleton.endsInName())) {
            skeleton.append("+");
        } else if (next.is(")") && before.is("in")) {
            skeleton.append("f");
        }
        levels.push(level);
        level = new BracketLevel(query ? "" : before.word());
        level.onlyValues = !query && (window || SqlGrammar.KEYWORD_ARGUMENTS.contains(level.function));
        level.clause =
                joins && !query ? "from" : before.is("columns") && has(Feature.RECORD_FUNCTIONS) ? "columns" : "";
        if (level.clause.equals("columns")) {
            skeleton.possibleTypes.add(i + 2);
        }
        return emit(
                sql.at(i).is("[") ? (skeleton.endsInValue() ? "+ f (" : "f (") : window ? "( partition by 1" : "(", i);
    }

    private int word(int i) {
        String word = sql.at(i).word();
        SqlToken next = sql.at(i + 1);
        boolean bare = has(Feature.BARE_KEYWORD_LABELS)
                && level.clause.equals("select")
                && level.openCases == 0
                && skeleton.endsInValue();
        boolean afterAs = sql.at(i - 1).is("as") && !sql.at(i - 2).is(".") && !skeleton.endsInName();
        // In a select list, any word after AS is a label, whatever follows it.
        boolean inSelectList = level.clause.equals("select") && !level.onlyValues;
        if ((afterAs && inSelectList)
                || ((afterAs || (bare && SqlGrammar.KEYWORDS.contains(word) && !word.equals("as")))
                        && look.isLabel(i))) {
            return name(i);
        } else if (ForbiddenClauses.drawsOnSequence(sql, i)) {
            throw SqlParser.unreadable(sql, i);
        } else if (has(Feature.TABLES_WITHOUT_FROM)
                && (SqlGrammar.QUERIES_WITHOUT_FROM.contains(word)
                        || (word.equals("desc") && sql.at(i - 1).is("(")))) {
            throw SqlParser.unreadable(sql, i);
        } else if (word.equals("in") && has(Feature.IN_TABLE) && !next.is("(")) {
            skeleton.selects++;
            return emit(dotted("+ ( select * from", i + 1) + " )", sql.endOfName(i + 1));
        } else if (word.equals("operator") && has(Feature.FREE_OPERATORS) && look.endOfOperator(i) >= 0) {
            return emit("+", look.endOfOperator(i));
        } else if (word.equals("as") && CASTS.contains(level.function)) {
            skeleton.types.add(i + 1);
            return look.endOfLevel(i);
        } else if (level.onlyValues && !isStructural(i)) {
            if (has(Feature.RECORD_FUNCTIONS)
                    && (word.equals("returning") || (word.equals("columns") && !next.is("(")))) {
                level.clause = word;
                skeleton.possibleTypes.add(word.equals("columns") ? i + 2 : i + 1);
            }
            return SqlGrammar.KEYWORDS.contains(word) ? value("1", i) : name(i);
        }
        for (SqlGrammar.Phrase phrase : SqlGrammar.phrasesFrom(word)) {
            int last = phrase.afterValue() && !skeleton.endsInValue() ? -1 : look.match(phrase, i);
            if (last >= 0) {
                if ((word.equals("insert") || word.equals("update")) && last > i) {
                    skeleton.resolution = switch (sql.at(last).word()) {
                        case "replace" -> SqlWrite.Resolution.REPLACE;
                        case "ignore" -> SqlWrite.Resolution.IGNORE;
                        default -> SqlWrite.Resolution.FAIL;
                    };
                }
                return keyword(phrase.replacement(), last);
            }
        }
        int last = special(i);
        return last >= 0 ? last : SqlGrammar.KEYWORDS.contains(word) ? keyword(word, i) : name(i);
    }

    /** Whether a word keeps its meaning where there are only values. */
    private boolean isStructural(int i) {
        return switch (sql.at(i).word()) {
            case "select", "table", "union", "intersect", "except", "join", "case" -> true;
            case "when", "then", "else", "end" -> level.openCases > 0;
            default -> false;
        };
    }

    /** Renders a word that has a rule of its own, or returns -1. */
    private int special(int i) {
        SqlToken next = sql.at(i + 1);

        return switch (sql.at(i).word()) {
            case "select", "table" -> query(i);
            case "only" ->
                has(Feature.INHERITANCE_MARKS)
                                && level.listsTables()
                                && next.is("(")
                                && sql.at(sql.endOfName(i + 2) + 1).is(")")
                        ? emit(dotted("", i + 2), sql.endOfName(i + 2) + 1)
                        : -1;
            case "rows" ->
                has(Feature.RECORD_FUNCTIONS) && level.listsTables() && next.is("from") ? emit("n" + i, i + 1) : -1;
            case "left", "right" -> next.is("(") ? name(i) : -1;
            case "insert", "default" ->
                next.is("(") && !sql.at(0).is("merge") && has(Feature.KEYWORD_FUNCTIONS) ? name(i) : -1;
            case "case" -> {
                level.openCases++;
                yield value("case", i);
            }
            case "end" -> {
                if (level.openCases == 0) {
                    yield name(i);
                }
                level.openCases--;
                yield emit("end", i);
            }
            case "values" -> has(Feature.VALUES_FUNCTION) && next.is("(") && isInAssignment() ? name(i) : -1;
            case "value" ->
                has(Feature.VALUES_FUNCTION) && level.clause.equals("insert") && next.is("(") && skeleton.endsInValue()
                        ? keyword("values", i)
                        : -1;
            case "array" -> next.is("[") ? emit("1", i) : next.is("(") ? emit("-", i) : -1;
            case "asc", "desc" -> name(i);
            case "interval" -> {
                boolean prefix = has(Feature.INTERVAL_EXPRESSIONS)
                        && look.startsValue(i + 1)
                        && !(next.is("(") && look.hasSeveralArguments(i + 1));
                level.inInterval |= prefix;
                yield prefix ? emit("-", i) : -1;
            }
            case "window" -> next.isName() && sql.at(i + 2).is("as") ? keyword("window", i) : -1;
            case "limit", "offset", "fetch" -> limit(i);
            case "any", "some", "all" -> skeleton.endsInSign() && next.is("(") ? i : -1;
            case "binary", "variadic" -> !skeleton.endsInValue() && look.startsValue(i + 1) ? emit("-", i) : -1;
            case "like", "ilike", "regexp", "rlike", "glob", "match", "div", "mod", "xor", "overlaps", "escape" ->
                skeleton.endsInValue() && !level.listsTables() && look.startsValue(i + 1) ? emit("+", i) : -1;
            case "not" -> emit(!skeleton.endsInValue() ? "-" : next.is("null") ? "+" : "", i);
            default -> -1;
        };
    }

    private int query(int i) {
        skeleton.selects++;
        if (sql.at(i).is("table")) {
            level.pass("table");
            return keyword("select * from", i);
        }
        int last = silent.endOfSelectModifiers(i);
        boolean empty = has(Feature.EMPTY_SELECT_LISTS)
                && (last + 1 == sql.size()
                        || SqlGrammar.AFTER_SELECT_LIST.contains(
                                sql.at(last + 1).word()));
        return keyword(empty ? "select 1" : "select", last);
    }

    /** LIMIT, OFFSET and FETCH, in any order, become one sum. */
    private int limit(int i) {
        boolean fetch = sql.at(i).is("fetch");
        if (fetch && !sql.at(i + 1).is("first") && !sql.at(i + 1).is("next")) {
            return -1;
        }
        int last = fetch ? i + 1 : i;
        SqlToken count = sql.at(last + 1);
        keyword(level.clause.equals("limit") ? "+" : "limit 1 +", last);
        return count.is("all")
                ? emit("1", last + 1)
                : fetch && (count.is("row") || count.is("rows")) ? emit("1", last) : last;
    }

    private boolean isInAssignment() {
        return level.clause.equals("set") || levels.stream().anyMatch(outer -> outer.clause.equals("set"));
    }

    private String dotted(String before, int first) {
        StringBuilder name = new StringBuilder(before);
        for (int i = first; i <= sql.endOfName(first); i++) {
            name.append(sql.at(i).is(".") ? " ." : sql.at(i).isName() ? " n" + i : " ?");
        }
        return name.toString();
    }

    private int name(int i) {
        if (sql.at(i - 1).is(".")) {
            return emit("n" + i, i);
        }
        // DATE '2024-01-01' and its like.
        boolean typed = has(Feature.TYPED_LITERALS)
                || SqlGrammar.isBuiltInType(sql.at(i).word())
                || sql.at(i).word().startsWith("_");
        int end = has(Feature.LONG_TYPED_LITERALS) || sql.at(i).word().startsWith("time") ? look.endOfType(i) : i;
        if (!typed || sql.at(end + 1).kind() != Kind.STRING) {
            return value("n" + i, i);
        }
        skeleton.types.add(i);
        return value("1", sql.at(i).is("interval") ? look.endOfIntervalFields(end + 1) : end + 1);
    }

    /** Skips the type that starts at a token, and returns its last one. */
    private int type(int first) {
        skeleton.types.add(first);
        return look.endOfType(first);
    }

    /** Renders keywords, and follows them from clause to clause. */
    private int keyword(String words, int last) {
        int space = words.indexOf(' ');
        String first = space < 0 ? words : words.substring(0, space);
        level.pass(words.equals("on duplicate key update") ? "set" : first);
        if (words.endsWith("from") || words.endsWith("join") || (words.equals(",") && level.listsTables())) {
            level.pass("from");
            skeleton.beforeTables.add(last);
        }
        return emit(words, last);
    }

    private int value(String piece, int last) {
        if (level.onlyValues && skeleton.endsInValue()) {
            skeleton.append("+");
        }
        return emit(piece, last);
    }

    private int emit(String piece, int last) {
        skeleton.append(piece);
        return last;
    }

    private boolean has(Feature feature) {
        return sql.dialect().has(feature);
    }
}

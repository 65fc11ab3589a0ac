package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.TableClause;
import dev.tollgate.sql.internal.syntax.TokenSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The parts of an agent's WHERE that may be tried on other callers' rows, so that an index still serves: a column
 * compared with literals of its own type, which cannot fail on any value.
 */
final class SafeConditions {
    private static final Set<String> COMPARISONS = Set.of("=", "<", ">", "<=", ">=");
    private static final Pattern WHOLE_NUMBERS =
            Pattern.compile("u?(tiny|small|medium|big|huge)?int(eger|[248])?(\\(\\d+\\))?( unsigned)?");
    private static final Pattern TEXTS = Pattern.compile(
            "(text|uuid|date|(var)?char|character( varying)?|datetime|timestamp)(\\(\\d+\\))?( with(out)? time zone)?");
    /** With these, a row's part in the result depends on the rows around it. */
    private static final Set<String> NEIGHBOURLY =
            Set.of("sample", "tablesample", "asof", "positional", "pivot", "unpivot");

    private final SqlText sql;
    private final SqlToken label;
    private final List<Table.Column> columns;

    /** @param columns those that the caller sees as they are stored */
    SafeConditions(SqlText sql, Reference reference, List<Table.Column> columns) {
        this.sql = sql;
        this.label =
                sql.at(reference.alias().isEmpty() ? reference.last() : new TableClause(sql, reference).endOfAlias());
        this.columns = reference.renamesColumns()
                        || sql.tokens().stream().anyMatch(token -> NEIGHBOURLY.contains(token.word()))
                ? List.of()
                : columns;
    }

    /** Of the query in whose FROM clause the table stands. */
    List<String> ofQuery(Reference reference) {
        TableClause clause = new TableClause(sql, reference);
        int select = sql.selectOf(reference.first());
        int open = sql.enclosing(clause.before() + 1);
        if (select < 0
                || open != sql.enclosing(select)
                || !Set.of("from", "join", ",").contains(sql.at(clause.before()).word())) {
            return List.of();
        }
        TokenSpan rest = new TokenSpan(sql, clause.endOfAlias() + 1, open < 0 ? sql.size() : sql.closing(open))
                .before("select", "union", "except", "intersect");
        return of(
                rest.after("where"),
                sql.at(clause.before()).is("from") && rest.firstWord().equals("where"));
    }

    /**
     * Each as {@code "column" = literal}.
     *
     * @param where the condition, and maybe the clauses after it
     * @param alone whether a column without a qualifier can only be the table's
     */
    List<String> of(TokenSpan where, boolean alone) {
        if (where.has("or", "xor", "[", "{", ":=") || (sql.dialect().has(Trait.MYSQL_TOKENS) && where.has("||"))) {
            return List.of();
        }
        List<String> safe = new ArrayList<>();
        TokenSpan rest = where.before(
                "group",
                "having",
                "order",
                "limit",
                "offset",
                "fetch",
                "window",
                "qualify",
                "union",
                "except",
                "intersect",
                "returning",
                "on");
        while (!rest.isEmpty()) {
            int end = rest.find("and");
            for (TokenSpan part = new TokenSpan(sql, rest.start(), end);
                    part.has("between");
                    part = new TokenSpan(sql, part.find("between") + 1, end)) {
                end = new TokenSpan(sql, Math.min(end + 1, rest.end()), rest.end()).find("and");
            }
            safe(new TokenSpan(sql, rest.start(), end), alone).ifPresent(safe::add);
            rest = new TokenSpan(sql, end, rest.end()).skip(1);
        }
        return safe;
    }

    private Optional<String> safe(TokenSpan part, boolean alone) {
        boolean qualified = sql.at(part.start() + 1).is(".");
        SqlToken name = sql.at(part.start() + (qualified ? 2 : 0));
        TokenSpan test = part.skip(qualified ? 3 : 1);
        boolean own = qualified
                ? label.isName()
                        && sql.at(part.start()).isName()
                        && sql.dialect()
                                .key(sql.at(part.start()))
                                .equals(sql.dialect().key(label))
                : alone;
        if (!own || !name.isName() || SqlGrammar.isSyntax(name.word()) || SqlGrammar.isBareFunction(name.word())) {
            return Optional.empty();
        }
        return columns.stream()
                .filter(column -> sql.dialect().has(Trait.ROW_TYPES)
                        ? column.name().equals(sql.dialect().key(name))
                        : SqlDialect.lower(column.name()).equals(name.lowerText()))
                .filter(column -> comparesWithLiterals(test, SqlDialect.lower(column.type())))
                .findFirst()
                .map(column -> sql.dialect().quote(column.name()) + " " + test.text());
    }

    private boolean comparesWithLiterals(TokenSpan test, String type) {
        StringBuilder shape = new StringBuilder();
        for (int i = test.start(); i < test.end(); i++) {
            SqlToken token = sql.at(i);
            shape.append(
                    fits(token, type)
                            ? "v"
                            : COMPARISONS.contains(token.word())
                                    ? "="
                                    : Set.of("in", "between", "and", "(", ",", ")")
                                                    .contains(token.word())
                                            ? token.word()
                                            : "?");
        }
        return shape.toString().matches("=v|betweenvandv|in\\(v(?:,v)*+\\)");
    }

    /** DuckDB casts a column of text to the type of a number or a parameter that it is compared with. */
    private boolean fits(SqlToken literal, String type) {
        boolean number = WHOLE_NUMBERS.matcher(type).matches();
        return switch (literal.kind()) {
            case NUMBER -> number && literal.text().matches("\\d{1,18}");
            case STRING ->
                literal.text().startsWith("'") && (number || TEXTS.matcher(type).matches());
            case PARAMETER ->
                !sql.dialect().has(Trait.BRACES)
                        && (number || TEXTS.matcher(type).matches());
            default -> false;
        };
    }
}

package dev.tollgate.sql.internal.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.Lookaround;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlOutline.Use;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.TableClause;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Decides whether a table with denied columns may stay in a statement as it is, which the target of a write must. It
 * may if every token is known to reach none of them: by name, as part of a row, by {@code *} or by position.
 */
final class ColumnUse {
    private static final Set<String> ROW_NAMES = Set.of("excluded", "old", "new");
    private static final Set<String> IMPLICIT = Set.of("natural", "columns", "pivot", "unpivot");
    /** In SQLite and MySQL these are other names for an integer key. */
    private static final Set<String> KEY_NAMES = Set.of("rowid", "_rowid", "_rowid_", "oid");

    private static final Set<String> SYSTEM_COLUMNS = Set.of("ctid", "tableoid", "xmin", "xmax", "cmin", "cmax");
    /** Each table that stays in place costs a pass over the statement. */
    private static final int MOST_REFERENCES = 200;

    private static final Set<String> BEFORE_ITEM = Set.of("select", "distinct", "all", ",");

    private final VisibleCatalog access;
    private final SqlText sql;
    private final SqlOutline outline;
    private final Reference reference;
    private final Table table;

    ColumnUse(VisibleCatalog access, SqlText sql, SqlOutline outline, Reference reference, Table table) {
        this.access = access;
        this.sql = sql;
        this.outline = outline;
        this.reference = reference;
        this.table = table;
    }

    /**
     * @param written the places of names that may be any column's
     * @throws ToolException unless the write names each column that it uses, and no other is denied
     */
    void requireNamedWrite(Set<Integer> written) {
        boolean named = reference.use() == Use.WRITE_NAMED && !reference.renamesColumns();
        for (int i = 0; i < sql.size(); i++) {
            if (namesDenied(i) && !written.contains(i)) {
                throw ColumnMask.unavailable(sql.at(i).text(), table);
            }
            // The target is in the FROM clause of no SELECT.
            named &= !isImplicit(i)
                    && !(isStar(i)
                            && !sql.at(i - 1).is("select")
                            && !sql.at(i - 1).is("."));
        }
        if (!named) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Some columns of \"" + table.name() + "\" are not available, so a write to it must name each"
                            + " column that it uses: no *, whole rows, natural joins, ON CONSTRAINT or OR REPLACE.");
        }
    }

    /** Whether a read uses what a subquery lacks: a row id, a full-text index, or a primary key to group by. */
    boolean needsTheTable() {
        if (sql.dialect().has(Trait.CAUTIOUS) || outline.references().size() > MOST_REFERENCES) {
            return false;
        }
        boolean mysql = sql.dialect().has(Trait.MYSQL_TOKENS);
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if ((isRowId(token) && !isVisible(token))
                    || (mysql
                            && (token.is("against") || token.is("default"))
                            && sql.at(i + 1).is("("))) {
                return true;
            }
        }
        return KeyGrouping.of(access, sql, reference, table).isPresent();
    }

    /** The edits that spell out each {@code *} on the table, or nothing if a read could still reach a denied column. */
    Optional<List<Edit>> spellOut() {
        TableClause clause = new TableClause(sql, reference);
        int select = sql.selectOf(reference.first());
        // A bracketed join has a row and column names of its own.
        if (select < 0 || sql.enclosing(clause.before() + 1) > select || reference.renamesColumns()) {
            return Optional.empty();
        }
        int label = reference.alias().isEmpty() ? reference.last() : clause.endOfAlias();
        if (!reference.alias().isEmpty() && !sql.at(label).lowerText().equals(reference.alias())) {
            return Optional.empty();
        }
        List<Edit> edits = clause.withoutHints();
        int next = clause.endOfHints() + 1;
        boolean alone = sql.at(clause.before()).is("from")
                && (next == sql.size() || SqlGrammar.endsFrom(sql.at(next).word()));
        for (int i = 0; i < sql.size(); i++) {
            boolean own = sql.at(i + 2).is("*") && sql.at(i + 1).is(".") && sameName(sql.at(i), sql.at(label));
            int star = own ? i + 2 : i;
            boolean onTable = own || (isStar(i) && !sql.at(i - 1).is(".") && !isInAnotherQuery(i, select));
            if (onTable && (own || alone) && isItem(i, star, select)) {
                edits.add(new Edit(
                        i,
                        star,
                        " " + ColumnMask.visiblePart(access, table, List.of(), sql.source(label, label)) + " "));
                i = star;
            } else if (onTable || isImplicit(i) || (namesDenied(i) && !isOfAnotherTable(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(edits);
    }

    /** Only a SELECT that opens a bracket, or the statement, is sure to be no label. */
    private boolean isInAnotherQuery(int star, int select) {
        int other = sql.selectOf(star);
        return (other == 0 || sql.at(other - 1).is("(")) && sql.enclosing(other) != sql.enclosing(select);
    }

    private boolean isItem(int first, int last, int select) {
        return BEFORE_ITEM.contains(sql.at(first - 1).word())
                && (sql.at(last + 1).is(",") || sql.at(last + 1).is("from"))
                && sql.selectOf(first) == select
                && sql.enclosing(first) < select;
    }

    private boolean isStar(int i) {
        return sql.at(i).is("*")
                && !new Lookaround(sql).multiplies(i)
                && !(sql.at(i - 2).is("count")
                        && sql.at(i - 1).is("(")
                        && sql.at(i + 1).is(")"))
                && !(i == reference.last() + 1 && sql.dialect().has(Trait.POSTGRES_TOKENS));
    }

    /** Whether a token could name a denied column, or one that a rule would deny if it were added. */
    private boolean namesDenied(int i) {
        SqlToken token = sql.at(i);
        if (token.isName()
                && !SqlGrammar.isSyntax(token.word())
                && mayBeColumn(sql, i)
                && access.denies(table, token.text())
                && !isInReference(i)) {
            return true;
        }
        return (token.isName() || token.kind() == SqlToken.Kind.STRING)
                && access.deniedColumns(table).stream().anyMatch(column -> couldName(token, column.name()));
    }

    static boolean mayBeColumn(SqlText sql, int name) {
        return !sql.at(name - 1).is("as")
                && !sql.at(name + 1).is("(")
                && !sql.at(name + 1).is(".");
    }

    private boolean isOfAnotherTable(int i) {
        SqlToken owner = sql.at(i - 2);
        return sql.at(i - 1).is(".") && !sql.at(i - 3).is(".") && owner.isName() && !isRow(owner);
    }

    /** Whether a token uses columns without naming them. */
    private boolean isImplicit(int i) {
        SqlToken token = sql.at(i);
        String name = token.kind() == SqlToken.Kind.STRING ? "" : token.lowerText();
        // MySQL's DELETE lists its targets before FROM.
        boolean listed = sql.dialect().has(Trait.MYSQL_TOKENS)
                && sql.at(0).is("delete")
                && i < outline.references().get(0).first();
        if (token.isName() && isRow(token) && !listed && !isInReference(i)) {
            // DuckDB reads t.f() as f(t).
            boolean column = sql.at(i + 1).is(".")
                    ? (isVisible(sql.at(i + 2)) || isRowId(sql.at(i + 2)))
                            && !sql.at(i + 3).is("(")
                    : isVisible(token);
            if (!column) {
                return true;
            }
        }
        // DuckDB reads #3 as the third column, even right after an operator.
        if (token.kind() == SqlToken.Kind.OPERATOR
                && name.contains("#")
                && sql.dialect().has(Trait.BRACES)) {
            return true;
        }
        boolean implicit = IMPLICIT.contains(name)
                || (KEY_NAMES.contains(name) && deniesAnInteger())
                // A full-text query can name a column within its string.
                || (name.equals("match") && sql.dialect().has(Trait.SQLITE_TOKENS));
        return (implicit
                        && !isInReference(i)
                        && (!isVisible(token)
                                || token.is("natural")
                                || sql.at(i + 1).is("(")
                                || token.is("match")))
                || (token.is("with") && sql.at(i - 1).is("returning"));
    }

    private boolean isRowId(SqlToken name) {
        return (sql.dialect().has(Trait.ROW_TYPES) ? SYSTEM_COLUMNS : KEY_NAMES).contains(name.word());
    }

    private boolean deniesAnInteger() {
        return !sql.dialect().has(Trait.POSTGRES_TOKENS)
                && access.deniedColumns(table).stream()
                        .anyMatch(column -> SqlDialect.lower(column.type()).matches(".*(int|bit|year|serial).*"));
    }

    private boolean isRow(SqlToken token) {
        String name = key(token.text());
        return name.equalsIgnoreCase(table.name())
                || name.equalsIgnoreCase(key(reference.alias()))
                || ROW_NAMES.contains(name);
    }

    private boolean isVisible(SqlToken token) {
        String name = sql.dialect().has(Trait.ROW_TYPES) ? sql.dialect().key(token) : token.text();
        return token.isName()
                && access.columns(table).stream()
                        .anyMatch(column -> sql.dialect().has(Trait.ROW_TYPES)
                                ? column.name().equals(name)
                                : SqlDialect.lower(column.name()).equals(SqlDialect.lower(name)));
    }

    private boolean isInReference(int i) {
        return (i > reference.last() && i <= new TableClause(sql, reference).endOfAlias())
                || outline.references().stream().anyMatch(other -> other.first() <= i && i <= other.last());
    }

    private boolean sameName(SqlToken one, SqlToken other) {
        return one.isName() && sql.dialect().key(one).equals(sql.dialect().key(other));
    }

    private String key(String name) {
        return SqlDialect.lower(sql.dialect().key(name, true));
    }

    /** SQLite takes a string for a name, MySQL ignores accents in one, and PostgreSQL cuts a long one short. */
    private boolean couldName(SqlToken token, String column) {
        if (token.kind() == SqlToken.Kind.STRING
                && !sql.dialect().has(Trait.SQLITE_TOKENS)
                && !sql.dialect().has(Trait.BRACES)) {
            return false;
        }
        String text =
                plain(token.kind() == SqlToken.Kind.STRING ? token.asName().text() : token.text());
        String wanted = plain(column);
        return text.equals(wanted) || (column.getBytes(UTF_8).length >= 60 && text.startsWith(wanted));
    }

    static boolean mentions(List<SqlToken> tokens, String name) {
        return tokens.stream()
                .anyMatch(token -> token.isName() && plain(token.text()).equals(plain(name)));
    }

    static String plain(String name) {
        return name.chars().allMatch(letter -> letter < 0x80)
                ? SqlDialect.lower(name)
                : Normalizer.normalize(name, Normalizer.Form.NFKD)
                        .replaceAll("\\p{M}", "")
                        .toUpperCase(Locale.ROOT)
                        .toLowerCase(Locale.ROOT);
    }
}

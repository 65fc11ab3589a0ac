package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableClause;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Decides whether a table with hidden columns may stay in a statement as it is, which the target of a write must. It may
 * if nothing can reach one of them: by name, as part of a row, by {@code *} or by position. A name counts as a column's
 * unless the model shows that it is something else.
 */
public final class ColumnUse {
    private static final Set<String> ROW_NAMES = Set.of("excluded", "old", "new");
    private static final Pattern KEY_TYPES = Pattern.compile("(?i)int|bit|year|serial");

    /** Each table that stays in place costs a pass over the statement. */
    private static final int MOST_REFERENCES = 200;

    private final BoundStatement statement;
    private final SqlText sql;
    private final TableReference reference;
    private final Table table;
    private final List<Table.Column> hidden;
    private final List<Table.Column> visible;
    private final Predicate<String> hidesName;
    private final BitSet harmless = new BitSet();

    /** @param hidesName whether a column of that name would be hidden, if one were added */
    public ColumnUse(
            BoundStatement statement,
            TableReference reference,
            Table table,
            List<Table.Column> hidden,
            Predicate<String> hidesName) {
        this.statement = statement;
        this.sql = statement.sql();
        this.reference = reference;
        this.table = table;
        this.hidden = hidden;
        this.hidesName = hidesName;
        this.visible = statement.access().columns(table).stream()
                .filter(column -> !hidden.contains(column))
                .toList();
        statement.model().references().forEach(other -> harmless.set(other.first(), other.last() + 1));
        harmless.set(reference.last(), new TableClause(sql, reference).endOfAlias() + 1);
        for (QueryScope scope : statement.model().scopes()) {
            for (SqlExpression expression : scope.block().expressions()) {
                if (expression instanceof SqlExpression.Constant constant) {
                    harmless.set(constant.first(), constant.last() + 1);
                }
            }
        }
    }

    static ColumnUse ofDenied(BoundStatement statement, TableReference reference, Table table) {
        VisibleCatalog access = statement.access();
        return new ColumnUse(
                statement, reference, table, access.deniedColumns(table), name -> access.denies(table, name));
    }

    /** Notes tokens that cannot read the table's stored values. */
    public void exempt(TokenRange range) {
        range.tokens().forEach(harmless::set);
    }

    /** @throws ToolException unless the write names each column that it uses, and no other is hidden */
    void requireNamedWrite() {
        requireNoneRead(column -> unavailable(column, table));
        boolean named = statement.model().writes().stream()
                .filter(write -> write.targets().contains(reference))
                .allMatch(SqlWrite::namesItsColumns);
        if (!named) {
            throw unnamed();
        }
    }

    /** @throws ToolException if a write may read a hidden column of its target */
    public void requireNoneRead(Function<String, ToolException> refusal) {
        SelectBlock block = statement.model().scopeOf(reference).block();
        boolean implicit =
                block.from().renamesColumnsOf(reference) || block.from().natural();
        for (int i = harmless.nextClearBit(0); i < sql.size(); i = harmless.nextClearBit(i + 1)) {
            if (namesHidden(i)) {
                throw refusal.apply(sql.at(i).text());
            }
            implicit |= isImplicit(i);
        }
        for (SqlExpression expression : block.expressions()) {
            implicit |= expression instanceof SqlExpression.Star star
                    && star.qualifier().isEmpty()
                    && (star.range().isEmpty() || !harmless.get(star.range().last()));
        }
        if (implicit) {
            throw unnamed();
        }
    }

    /** Whether a read uses what a subquery lacks: a row id, a full-text index, or a primary key to group by. */
    boolean needsTheTable() {
        if (statement.model().references().size() > MOST_REFERENCES) {
            return false;
        }
        return IntStream.range(0, sql.size())
                        .anyMatch(i -> (isRowId(sql.at(i)) && !isVisible(sql.at(i)))
                                || statement.engine().needsStoredTable(sql, i))
                || KeyGrouping.of(statement, reference, table).isPresent();
    }

    /** The edits that spell out each {@code *} on the table, or nothing if a read could still reach a hidden column. */
    Optional<List<Edit>> spellOut() {
        SelectBlock block = statement.model().scopeOf(reference).block();
        if (block.from().renamesColumnsOf(reference) || block.from().natural()) {
            return Optional.empty();
        }
        int label = reference.labelToken(sql);
        if (!sql.at(label).isName() || !sql.dialect().key(sql.at(label)).equals(reference.label())) {
            return Optional.empty();
        }
        List<Edit> edits = new TableClause(sql, reference).withoutHints();
        for (SqlExpression expression : block.expressions()) {
            if (expression instanceof SqlExpression.Star star
                    && (star.qualifier().isEmpty() || star.qualifier().equals(reference.label()))) {
                boolean onlyThisTable =
                        !star.qualifier().isEmpty() || block.from().sources().size() == 1;
                if (star.range().isEmpty()
                        || !onlyThisTable
                        || block.items().stream().noneMatch(item -> item.value().equals(star))) {
                    return Optional.empty();
                }
                List<Table.Column> columns = StatementRewrite.offered(statement.access(), table, List.of());
                String names = StatementRewrite.qualified(columns, sql.source(label, label), sql.dialect());
                edits.add(new Edit(star.range().first(), star.range().last(), " " + names + " "));
                exempt(star.range());
            }
        }
        boolean reaches = IntStream.range(0, sql.size())
                .anyMatch(i -> !harmless.get(i) && (isImplicit(i) || (namesHidden(i) && !isOfAnotherTable(i))));
        return reaches ? Optional.empty() : Optional.of(edits);
    }

    static ToolException unavailable(String column, Table table) {
        return new ToolException(
                ErrorCode.DENIED,
                "Column \"" + column + "\" of \"" + table.name() + "\" is not available. Leave it out.");
    }

    static boolean mayBeColumn(SqlText sql, int name) {
        return !sql.at(name - 1).is("as")
                && !sql.at(name + 1).is("(")
                && !sql.at(name + 1).is(".");
    }

    private ToolException unnamed() {
        return new ToolException(
                ErrorCode.DENIED,
                "Some columns of \"" + table.name() + "\" are not available, so a write to it must name each"
                        + " column that it uses: no *, whole rows, natural joins, ON CONSTRAINT or OR REPLACE.");
    }

    /** A string that is no value in the model may be a name to the engine. */
    private boolean namesHidden(int i) {
        SqlToken token = sql.at(i);
        if (token.isName()
                && !SqlGrammar.isSyntax(token.word())
                && mayBeColumn(sql, i)
                && hidesName.test(token.text())) {
            return true;
        }
        boolean string = token.kind() == SqlToken.Kind.STRING && sql.dialect().has(Feature.STRINGS_AS_NAMES);
        return (token.isName() || string)
                && hidden.stream()
                        .anyMatch(
                                column -> ColumnNames.mayMean((string ? token.asName() : token).text(), column.name()));
    }

    private boolean isOfAnotherTable(int i) {
        SqlToken owner = sql.at(i - 2);
        return sql.at(i - 1).is(".") && !sql.at(i - 3).is(".") && owner.isName() && !isRow(owner);
    }

    /** Whether a token uses columns without naming them. */
    private boolean isImplicit(int i) {
        SqlToken token = sql.at(i);
        if (token.isName()
                && isRow(token)
                && !statement.model().names().declared().contains(i)) {
            // Some engines read t.f() as f(t).
            boolean column = sql.at(i + 1).is(".")
                    ? (isVisible(sql.at(i + 2))
                                    || isRowId(sql.at(i + 2))
                                    || (sql.at(i + 2).isName() && harmless.get(i + 2)))
                            && !sql.at(i + 3).is("(")
                    : isVisible(token);
            if (!column) {
                return true;
            }
        }
        boolean hiddenKey = token.isName()
                && statement.engine().keyAliases().contains(token.lowerText())
                && !isVisible(token)
                && hidden.stream()
                        .anyMatch(column -> KEY_TYPES.matcher(column.type()).find());
        return hiddenKey || statement.engine().usesUnnamedColumns(sql, i);
    }

    private boolean isRowId(SqlToken name) {
        return statement.engine().rowIds().contains(name.word());
    }

    private boolean isRow(SqlToken token) {
        String name = key(token.text());
        return name.equalsIgnoreCase(table.name())
                || name.equalsIgnoreCase(key(reference.alias()))
                || ROW_NAMES.contains(name);
    }

    private boolean isVisible(SqlToken token) {
        return visible.stream().anyMatch(column -> sql.dialect().names(token, column.name()));
    }

    private String key(String name) {
        return SqlDialect.lower(sql.dialect().key(name, true));
    }
}

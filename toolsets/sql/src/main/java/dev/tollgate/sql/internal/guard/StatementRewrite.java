package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.RowSource;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.TableClause;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Use;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Keeps denied columns out of a statement's reach. A table that has some is replaced by a subquery of its other columns,
 * so that the engine itself cannot find them, whether by {@code *}, as part of a row, by position or in a natural join.
 * Where only the table itself will do, {@link ColumnUse} decides. Not thread-safe.
 */
public final class StatementRewrite {
    public final TextEdits edits;

    private final BoundStatement statement;
    private final VisibleCatalog access;
    private final SqlText sql;
    private final Set<Table> replaced = new HashSet<>();

    public StatementRewrite(BoundStatement statement) {
        this.statement = statement;
        this.access = statement.access();
        this.sql = statement.sql();
        this.edits = new TextEdits(sql);
    }

    /** The text for a caller whom no row filter and no mask binds. */
    public static MarkedSql of(BoundStatement statement) {
        StatementRewrite rewrite = new StatementRewrite(statement);
        statement.tables().forEach(rewrite::hideDeniedColumns);
        return rewrite.finish(Set.of());
    }

    public void hideDeniedColumns(TableReference reference, Table table) {
        if (!access.hasDeniedColumns(table)) {
            return;
        }
        ColumnUse use = ColumnUse.ofDenied(statement, reference, table);
        if (reference.use() != Use.READ) {
            use.requireNamedWrite();
            return;
        }
        refuseByName(table);
        boolean needed = use.needsTheTable();
        Optional<List<Edit>> inPlace = needed ? use.spellOut() : Optional.empty();
        if (inPlace.isPresent()) {
            edits.addAll(inPlace.get());
            return;
        }
        replace(
                reference,
                table,
                new TableClause(sql, reference)
                        .narrowedTo(
                                qualified(offered(access, table, sql.tokens()), "t", sql.dialect()),
                                access.catalog().qualify(table)));
        if (needed) {
            KeyGrouping.of(statement, reference, table).ifPresent(grouping -> grouping.widen(edits, Set.of()));
        }
    }

    /** Applies the edits that put a query in a table's place. */
    public void replace(TableReference reference, Table table, List<Edit> replacement) {
        refuseRowId(reference, table);
        replaced.add(table);
        edits.addAll(replacement);
    }

    /** @param ownParameters the names of those that the edits brought */
    public MarkedSql finish(Set<String> ownParameters) {
        if (!replaced.isEmpty()) {
            dropSchemas();
        }
        Set<String> names = new HashSet<>(ownParameters);
        sql.tokens().stream()
                .filter(token -> token.kind() == SqlToken.Kind.PARAMETER)
                .forEach(token -> names.add(token.text()));
        String text = edits.isEmpty() ? sql.source(0, sql.size() - 1) : edits.text();
        return MarkedSql.of(text, names, sql.dialect(), statement.engine());
    }

    /** The columns of a query in the table's place. One that {@code *} leaves out is there only if a token names it. */
    public static List<Table.Column> offered(VisibleCatalog access, Table table, List<SqlToken> tokens) {
        List<Table.Column> columns = access.columns(table).stream()
                .filter(column ->
                        !column.marks().contains(Table.Mark.INVISIBLE) || ColumnNames.mentions(tokens, column.name()))
                .toList();
        if (columns.isEmpty()) {
            throw new ToolException(ErrorCode.DENIED, "No column of \"" + table.name() + "\" is available.");
        }
        return columns;
    }

    /** Qualified, so that a column that was dropped meanwhile is not sought in an outer query. */
    static String qualified(List<Table.Column> columns, String label, SqlDialect dialect) {
        return columns.stream()
                .map(column -> label + "." + dialect.quote(column.name()))
                .collect(Collectors.joining(", "));
    }

    /** {@code schema.table.column} no longer finds a table that became a subquery. */
    private void dropSchemas() {
        Set<Integer> declared = statement.model().names().declared();
        for (int i = 0; i + 4 < sql.size(); i++) {
            if (!sql.at(i + 3).is(".") || !sql.at(i).isName() || sql.at(i - 1).is(".")) {
                continue;
            }
            int end = sql.endOfName(i);
            int table = sql.at(end + 1).is(".") ? end : end - 2;
            if (table > i && !declared.contains(i) && !edits.replaces(i)) {
                Table named = access.catalog()
                        .resolve(sql.name(i, table))
                        .filter(replaced::contains)
                        .orElse(null);
                if (named != null) {
                    requireOneMeaning(named, i, sql.dialect().key(sql.at(table)));
                    edits.add(new Edit(i, table - 1, " "));
                }
            }
        }
    }

    /** Without its schema, a table's name means the nearest source that has this label. */
    private void requireOneMeaning(Table table, int token, String label) {
        List<QueryScope> homes = statement.model().scopes().stream()
                .filter(scope -> scope.block().expressions().stream()
                        .anyMatch(part -> part instanceof SqlExpression.Leaf
                                && !(part instanceof SqlExpression.Subquery)
                                && part.range().contains(token)))
                .toList();
        for (QueryScope home : homes.isEmpty() ? statement.model().scopes() : homes) {
            List<RowSource> nearest = home.outwards().stream()
                    .map(scope -> scope.block().from().sources().stream()
                            .filter(source -> source.label().equalsIgnoreCase(label))
                            .toList())
                    .filter(sources -> !sources.isEmpty())
                    .findFirst()
                    .orElse(List.of());
            if (nearest.stream()
                    .anyMatch(source -> !table.equals(statement.tables().get(source)))) {
                throw new ToolException(
                        ErrorCode.DENIED,
                        "Only a part of \"" + table.name()
                                + "\" is available, so its schema cannot tell it from another table of that name. Give each an alias.");
            }
        }
    }

    /** A subquery has no row id, so the name would silently mean another table's, or a string. */
    private void refuseRowId(TableReference reference, Table table) {
        Set<String> rowIds = statement.engine().rowIds();
        if (sql.tokens().stream().noneMatch(token -> token.isName() && rowIds.contains(token.lowerText()))) {
            return;
        }
        QueryScope home = statement.model().scopeOf(reference);
        for (QueryScope scope : statement.model().scopes()) {
            boolean nearest = scope.outwards().stream()
                    .filter(around -> !around.block().from().sources().isEmpty())
                    .findFirst()
                    .equals(Optional.of(home));
            for (SqlExpression expression :
                    scope.outwards().contains(home) ? scope.block().expressions() : List.<SqlExpression>of()) {
                if (expression instanceof SqlExpression.Name name
                        && rowIds.contains(sql.at(name.last()).lowerText())
                        && (name.isQualified()
                                ? sql.dialect().key(sql.at(name.qualifier())).equals(reference.label())
                                : nearest)
                        && !hasOtherMeaning(
                                name,
                                scope.block(),
                                name.isQualified()
                                        ? List.of(reference)
                                        : home.block().from().sources())) {
                    throw new ToolException(
                            ErrorCode.DENIED,
                            "\"" + table.name()
                                    + "\" has no row id here, as only a part of it is available. Use its key instead.");
                }
            }
        }
    }

    private boolean hasOtherMeaning(SqlExpression.Name name, SelectBlock block, List<RowSource> sources) {
        SqlToken token = sql.at(name.last());
        boolean sortKey = !name.isQualified() && block.sortKeys().contains(name);
        boolean label = block.items().stream()
                .anyMatch(item -> item.alias().equals(token.lowerText())
                        && (sortKey || !(item.value() instanceof SqlExpression.Name)));
        return label || sources.stream().anyMatch(source -> mayHaveColumn(source, name));
    }

    /** The catalog does not tell the columns of a subquery, a CTE, a function or a table with a list of new names. */
    private boolean mayHaveColumn(RowSource source, SqlExpression.Name name) {
        Table table = source instanceof TableReference reference && !reference.renamesColumns()
                ? statement.tables().get(reference)
                : null;
        return table != null ? hasColumn(table, sql.at(name.last())) : isDefinedElsewhere(name);
    }

    /** Whether one of the statement's tables has a column of that name, or the statement itself gives the name. */
    private boolean isDefinedElsewhere(SqlExpression.Name name) {
        SqlToken token = sql.at(name.last());
        BitSet uses = new BitSet();
        for (QueryScope scope : statement.model().scopes()) {
            for (SqlExpression expression : scope.block().expressions()) {
                if (expression instanceof SqlExpression.Name use) {
                    uses.set(use.last());
                }
            }
            for (SelectBlock.Item item : scope.block().items()) {
                if (scope.role() == QueryScope.Role.TABLE
                        && item.alias().isEmpty()
                        && item.value() instanceof SqlExpression.Name passedOn) {
                    uses.clear(passedOn.last());
                }
            }
        }
        return statement.tables().values().stream().anyMatch(table -> hasColumn(table, token))
                || IntStream.range(0, sql.size())
                        .anyMatch(i -> i != name.last()
                                && !uses.get(i)
                                && sql.at(i).isName()
                                && sql.at(i).lowerText().equals(token.lowerText()));
    }

    private boolean hasColumn(Table table, SqlToken name) {
        return access.columns(table).stream().anyMatch(column -> sql.dialect().names(name, column.name()));
    }

    /** This only gives a better message than the engine would, so it yields to any other meaning. */
    private void refuseByName(Table table) {
        for (Table.Column column : access.deniedColumns(table)) {
            String name = column.name();
            boolean named = false;
            boolean otherMeaning = false;
            for (int i = 0; i < sql.size(); i++) {
                if (sql.at(i).isName() && sql.at(i).text().equalsIgnoreCase(name)) {
                    named = true;
                    otherMeaning |= !ColumnUse.mayBeColumn(sql, i)
                            || statement.model().names().declared().contains(i);
                }
            }
            if (named
                    && !otherMeaning
                    && statement.tables().values().stream()
                            .flatMap(other -> access.columns(other).stream())
                            .noneMatch(own -> own.name().equalsIgnoreCase(name))) {
                throw ColumnUse.unavailable(name, table);
            }
        }
    }
}

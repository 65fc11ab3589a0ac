package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A GROUP BY that may hold a table's primary key. An engine may then let the query select the table's other columns, but
 * not those of a subquery that stands in for it.
 */
public final class KeyGrouping {
    private static final Set<String> GROUPING_SETS = Set.of("rollup", "cube", "grouping sets");

    private final BoundStatement statement;
    private final SqlText sql;
    private final TableReference reference;
    private final Table table;
    private final SelectBlock block;
    private final List<String> key;

    private KeyGrouping(
            BoundStatement statement, TableReference reference, Table table, SelectBlock block, List<String> key) {
        this.statement = statement;
        this.sql = statement.sql();
        this.reference = reference;
        this.table = table;
        this.block = block;
        this.key = key;
    }

    public static Optional<KeyGrouping> of(BoundStatement statement, TableReference reference, Table table) {
        SelectBlock block = statement.model().scopeOf(reference).block();
        if (!statement.engine().groupsByKey() || block.grouping().start() < 0) {
            return Optional.empty();
        }
        List<String> key = statement.access().catalog().columns(table).stream()
                .filter(Table.Column::primary)
                .map(Table.Column::name)
                .toList();
        // The key may be grouped by in ways that cannot be widened, so any mention of it counts.
        boolean mentioned = block.expressions().stream().anyMatch(SqlExpression.Star.class::isInstance)
                || key.stream()
                        .allMatch(name -> ColumnNames.mentions(statement.sql().tokens(), name));
        return key.isEmpty() || !mentioned
                ? Optional.empty()
                : Optional.of(new KeyGrouping(statement, reference, table, block, key));
    }

    /** Also groups by the other columns, if that is sure to leave the groups and their values as they are. */
    public void widen(TextEdits edits, Set<String> masked) {
        VisibleCatalog access = statement.access();
        Set<String> always = new HashSet<>();
        Set<String> sometimes = new HashSet<>();
        block.grouping().keys().forEach(item -> collect(item, always, sometimes));
        // A key is not unique among the tables that inherit from its own.
        boolean inherited = access.catalog().children(table).stream()
                .anyMatch(child -> !child.kind().equals("partition"));
        if (inherited
                || block.from().renamesColumnsOf(reference)
                || key.stream().anyMatch(column -> access.denies(table, column) || masked.contains(column))
                || !always.containsAll(key)
                || sometimes.contains("")) {
            return;
        }
        int label = reference.labelToken(sql);
        List<Table.Column> columns = access.columns(table).stream()
                .filter(column -> statement.engine().canGroupBy(column) && !sometimes.contains(column.name()))
                .toList();
        if (!columns.isEmpty()) {
            String name = sql.source(label, label);
            String wholeRow =
                    access.columns(table).stream().allMatch(statement.engine()::canGroupBy) ? name + ".*, " : "";
            edits.insertBefore(
                    block.grouping().start(),
                    StatementRewrite.qualified(columns, name, sql.dialect()) + ", " + wholeRow);
        }
    }

    /** A column that is only in some grouping sets is NULL in the others, so it must not be added to all. */
    private void collect(SqlExpression item, Set<String> here, Set<String> sometimes) {
        if (item instanceof SqlExpression.Row row) {
            row.parts().forEach(part -> collect(part, here, sometimes));
        } else if (item instanceof SqlExpression.Call call && GROUPING_SETS.contains(call.name())) {
            call.parts().forEach(part -> collect(part, sometimes, sometimes));
        } else if (item instanceof SqlExpression.Constant place
                && sql.at(place.first()).text().matches("\\d{1,4}")) {
            byPosition(Integer.parseInt(sql.at(place.first()).text())).ifPresent(here::add);
        } else if (item instanceof SqlExpression.Name name) {
            column(name).or(() -> byAlias(name)).ifPresent(here::add);
        } else {
            // A cast to its own type leaves the column itself.
            boolean cast = item instanceof SqlExpression.Computed computed
                    && computed.parts().size() == 1
                    && sql.at(computed.range().last() - 1).is("::");
            if (cast && here.equals(sometimes)) {
                collect(item.parts().get(0), sometimes, sometimes);
            }
        }
    }

    /** An empty name if it may be any column of the table. */
    private Optional<String> byPosition(int position) {
        int left = position;
        for (SelectBlock.Item item : block.items()) {
            if (item.value() instanceof SqlExpression.Star star) {
                boolean own = star.qualifier().isEmpty()
                        ? block.from().sources().size() == 1
                        : star.qualifier().equals(reference.label());
                List<Table.Column> columns = statement.access().columns(table);
                if (!own || left < 1) {
                    return Optional.of("");
                } else if (left <= columns.size()) {
                    return Optional.of(columns.get(left - 1).name());
                }
                left -= columns.size();
            } else if (--left == 0) {
                return item.value() instanceof SqlExpression.Name name ? column(name) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    /** The name of any source's column comes before a label. */
    private Optional<String> byAlias(SqlExpression.Name name) {
        boolean couldBeColumn = block.from().sources().stream().anyMatch(source -> {
            Table other = source instanceof TableReference named && !named.renamesColumns()
                    ? statement.tables().get(named)
                    : null;
            return other == null
                    || statement.access().columns(other).stream()
                            .anyMatch(column -> sql.dialect().names(sql.at(name.last()), column.name()));
        });
        return name.isQualified() || couldBeColumn
                ? Optional.empty()
                : block.items().stream()
                        .filter(item -> item.alias().equals(sql.at(name.last()).lowerText()))
                        .reduce((one, other) -> new SelectBlock.Item(new SqlExpression.Default(), ""))
                        .flatMap(item ->
                                item.value() instanceof SqlExpression.Name value ? column(value) : Optional.empty());
    }

    private Optional<String> column(SqlExpression.Name name) {
        SqlToken last = sql.at(name.last());
        // A join can merge a bare name with another table's column.
        boolean own = name.isQualified()
                ? sql.dialect().key(sql.at(name.qualifier())).equals(reference.label())
                : !block.from().natural() && !block.from().using().contains(last.lowerText());
        return statement.access().columns(table).stream()
                .map(Table.Column::name)
                .filter(column -> own && sql.dialect().names(last, column))
                .findFirst();
    }
}

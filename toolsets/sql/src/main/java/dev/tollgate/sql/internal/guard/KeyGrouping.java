package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.TableClause;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A GROUP BY that may hold a table's primary key. PostgreSQL then lets the query select the table's other columns,
 * but not those of a subquery that stands in for it.
 *
 * @param group the place of the word GROUP
 */
record KeyGrouping(VisibleCatalog access, SqlText sql, Reference reference, Table table, List<String> key, int group) {
    private static final Pattern GROUPABLE = Pattern.compile(
            "(smallint|integer|bigint|numeric|real|double|boolean|text|character|bytea|date|time|timestamp|interval|uuid"
                    + "|jsonb|inet|money)([ (\\[].*)?");

    static Optional<KeyGrouping> of(VisibleCatalog access, SqlText sql, Reference reference, Table table) {
        for (int i = reference.last(); sql.dialect().has(SqlDialect.Trait.ROW_TYPES) && i < sql.size(); i++) {
            if (sql.at(i).is("group") && sql.at(i + 1).is("by") && sql.selectOf(i) == sql.selectOf(reference.first())) {
                List<String> key = access.catalog().columns(table).stream()
                        .filter(Table.Column::primary)
                        .map(Table.Column::name)
                        .toList();
                // The key may be grouped by under a label or a number, so any mention of it counts.
                boolean mentioned = key.stream()
                        .allMatch(name -> sql.tokens().stream()
                                .anyMatch(token -> token.is("*") || token.text().equalsIgnoreCase(name)));
                return key.isEmpty() || !mentioned
                        ? Optional.empty()
                        : Optional.of(new KeyGrouping(access, sql, reference, table, key, i));
            }
        }
        return Optional.empty();
    }

    /** An edit that also groups by the other columns, if that is sure to leave the groups as they are. */
    Optional<Edit> widened() {
        TableClause clause = new TableClause(sql, reference);
        int label = reference.alias().isEmpty() ? reference.last() : clause.endOfAlias();
        // A key is not unique among the tables that inherit from its own.
        boolean inherited = access.catalog().tables().stream()
                .anyMatch(other -> other.parents().anyMatch(List.of(table.schema(), table.name())::equals)
                        && !other.kind().equals("partition"));
        // A subtotal leaves out a column that the added items would put back.
        boolean subtotals = sql.tokens().stream()
                .skip(group)
                .anyMatch(token -> token.is("rollup") || token.is("cube") || token.is("sets"));
        if (inherited
                || subtotals
                || reference.renamesColumns()
                || sql.enclosing(clause.before() + 1) != sql.enclosing(group)
                || key.stream().anyMatch(column -> access.denies(table, column))
                || !grouped(label).containsAll(key)) {
            return Optional.empty();
        }
        String name = sql.source(label, label);
        List<String> items = new ArrayList<>();
        for (Table.Column column : access.columns(table)) {
            String type = column.baseType().isEmpty() ? column.type() : column.baseType();
            if (GROUPABLE.matcher(type).matches() || !column.labels().isEmpty()) {
                items.add(name + "." + sql.dialect().quote(column.name()));
            }
        }
        if (items.size() == access.columns(table).size()) {
            items.add(name + ".*");
        }
        int last = sql.at(group + 2).is("all") || sql.at(group + 2).is("distinct") ? group + 2 : group + 1;
        return items.isEmpty()
                ? Optional.empty()
                : Optional.of(new Edit(last, last, sql.source(last, last) + " " + String.join(", ", items) + ", "));
    }

    /** The table's columns that are items of the clause by themselves. */
    private Set<String> grouped(int label) {
        // A join can merge a bare name with another table's column.
        boolean merges = sql.tokens().stream().anyMatch(token -> token.is("using") || token.is("natural"));
        Set<String> names = new HashSet<>();
        int first = group + 2;
        for (int i = first; ; i = sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1) {
            boolean end = i >= sql.size() || SqlGrammar.endsFrom(sql.at(i).word());
            if (end || sql.at(i).is(",")) {
                boolean own = i == first + 3
                        && sql.at(first + 1).is(".")
                        && sql.dialect().key(sql.at(first)).equals(sql.dialect().key(sql.at(label)));
                if ((own || (i == first + 1 && !merges)) && sql.at(i - 1).isName()) {
                    names.add(sql.dialect().key(sql.at(i - 1)));
                }
                first = i + 1;
            }
            if (end) {
                return names;
            }
        }
    }
}

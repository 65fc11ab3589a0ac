package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The one table of a write, with the masks that bind its caller.
 *
 * @param masks by column
 */
record MaskedTarget(
        BoundStatement statement,
        RuledTables ruled,
        TableReference reference,
        Table table,
        Map<String, RuledTables.Rule> masks) {
    /** The masked columns. */
    List<Table.Column> hidden() {
        return ruled.catalog.columns(table).stream()
                .filter(column -> masks.containsKey(column.name()))
                .toList();
    }

    /** The masked column that a name stands for, if it does. */
    Optional<Table.Column> column(SqlExpression.Name name) {
        SqlText sql = statement.sql();
        boolean own = !name.isQualified()
                || sql.dialect().key(sql.at(name.qualifier())).equals(reference.label());
        return hidden().stream()
                .filter(column -> own && !statement.access().denies(table, column.name()))
                .filter(column -> sql.dialect().names(sql.at(name.last()), column.name()))
                .findFirst();
    }

    /** Whether any part of a dotted name could be a masked column, as in a field of one. */
    boolean touchesMasked(SqlExpression.Name name) {
        SqlText sql = statement.sql();
        return name.range()
                .tokens()
                .anyMatch(i -> sql.at(i).isName()
                        && masks.keySet().stream()
                                .anyMatch(
                                        column -> ColumnNames.mayMean(sql.at(i).text(), column)));
    }

    RuleSql mask(Table.Column column) {
        return ruled.sql(requireNonNull(masks.get(column.name())));
    }

    /** What the caller gets in a masked column's place. */
    String shown(Table.Column column, String qualifier) {
        SqlText sql = statement.sql();
        return mask(column).shown(column, sql.at(reference.labelToken(sql)), qualifier);
    }
}

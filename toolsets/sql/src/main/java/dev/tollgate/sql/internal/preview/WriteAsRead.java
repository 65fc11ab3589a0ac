package dev.tollgate.sql.internal.preview;

import dev.tollgate.WritePreview.Where;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.statement.SqlCommand;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlQuery;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Restates each write of a statement as a read of the rows that it would change. The guard checks that read like any other. */
final class WriteAsRead {
    private final StatementModel model;
    private final SqlText sql;
    private final boolean valuesMayMultiply;

    WriteAsRead(BoundStatement statement, boolean valuesMayMultiply) {
        this.model = statement.model();
        this.sql = statement.sql();
        this.valuesMayMultiply = valuesMayMultiply;
    }

    /** Those of its CTEs, then its own. */
    List<WritePart> parts() {
        List<SqlCommand.Cte> ctes = model.command().with();
        boolean recursive = ctes.stream().anyMatch(SqlCommand.Cte::recursive);
        List<WritePart> parts = new ArrayList<>();
        for (SqlWrite write : model.writes()) {
            boolean main = write.equals(model.command());
            int place = main
                    ? ctes.size()
                    : ctes.stream().map(SqlCommand.Cte::body).toList().indexOf(write);
            List<SqlCommand.Cte> seen = ctes.subList(0, recursive || place < 0 ? ctes.size() : place);
            boolean restatable = place >= 0 && (main || write.with().isEmpty()) && !needsWhatNoReadHas(write, seen);
            parts.add(
                    restatable
                            ? part(write).under(withClause(seen, recursive))
                            : part(write).withoutSource());
        }
        return parts;
    }

    /** In a read, a CTE that writes is missing, and one that has the target's name would stand in its place. */
    private boolean needsWhatNoReadHas(SqlWrite write, List<SqlCommand.Cte> ctes) {
        Function<Stream<TableReference>, Set<String>> names = tables ->
                tables.map(table -> sql.dialect().key(sql.at(table.first()))).collect(Collectors.toSet());
        Set<String> read = names.apply(model.references().stream().filter(table -> table.binding() != Binding.TABLE));
        Set<String> written = names.apply(write.targets().stream());
        return ctes.stream()
                .anyMatch(cte ->
                        (cte.body() instanceof SqlWrite && read.contains(cte.name())) || written.contains(cte.name()));
    }

    private String withClause(List<SqlCommand.Cte> ctes, boolean recursive) {
        String reads = ctes.stream()
                .filter(cte -> cte.body() instanceof SqlQuery)
                .map(cte -> cte.range().text(sql))
                .collect(Collectors.joining(", "));
        return reads.isEmpty() ? "" : (recursive ? "WITH RECURSIVE " : "WITH ") + reads + " ";
    }

    private WritePart part(SqlWrite write) {
        if (write instanceof SqlWrite.Insert insert) {
            return insert(insert);
        } else if (write instanceof SqlWrite.Change change) {
            return change(change);
        }
        SqlWrite.Merge merge = (SqlWrite.Merge) write;
        String source = "FROM " + merge.source().text(sql) + (merge.bySource() ? " FULL JOIN " : " LEFT JOIN ")
                + merge.into().text(sql) + " ON " + merge.condition().text(sql);
        return new WritePart("change", Where.NOT_APPLICABLE, "", source, -1, false, 1);
    }

    /** A row that matches several of the other tables' rows changes once, so those stand in an EXISTS. */
    private WritePart change(SqlWrite.Change change) {
        String where = change.where()
                .condition()
                .map(condition -> "WHERE " + condition.range().text(sql))
                .orElse("");
        String condition = change.otherTables().isEmpty()
                ? where
                : "WHERE EXISTS (SELECT 1 FROM " + change.otherTables().text(sql) + " " + where + ")";
        return new WritePart(
                change.deletes() ? "delete" : "update",
                where.isEmpty() ? Where.MISSING : Where.PRESENT,
                "",
                "FROM " + change.tables().text(sql) + " " + condition + " "
                        + change.tail().text(sql),
                -1,
                change.resolution() != SqlWrite.Resolution.IGNORE && !change.joined(),
                (int) change.targets().stream()
                        .map(TableReference::label)
                        .distinct()
                        .count());
    }

    private WritePart insert(SqlWrite.Insert insert) {
        String query;
        long listed = -1;
        if (insert.rows() instanceof SqlWrite.Rows.Listed values && !mayMultiply(values)) {
            query = "";
            listed = values.rows().size();
        } else if (insert.rows() instanceof SqlWrite.Rows.Listed values) {
            query = values.rows().get(0).stream()
                    .filter(value -> !(value.expression() instanceof SqlExpression.Default))
                    .map(value -> value.range().text(sql))
                    .collect(Collectors.joining(", ", "SELECT ", ""));
        } else {
            query = ((SqlWrite.Rows.Selected) insert.rows()).range().text(sql);
        }
        return new WritePart(
                insert.assignments().isEmpty() ? "insert" : "insert or update",
                Where.NOT_APPLICABLE,
                "",
                query.isEmpty() ? "" : "FROM (" + query + ") AS new_rows",
                listed,
                insert.resolution() != SqlWrite.Resolution.IGNORE
                        && insert.conflict().isEmpty(),
                1);
    }

    /** A lone row is a select list, in which a function may give a set. In several rows it is an error. */
    private boolean mayMultiply(SqlWrite.Rows.Listed values) {
        return valuesMayMultiply
                && values.rows().size() == 1
                && values.rows().get(0).stream()
                        .flatMap(value -> value.expression().all().stream())
                        .anyMatch(part -> part instanceof SqlExpression.Call || part instanceof SqlExpression.Computed);
    }
}

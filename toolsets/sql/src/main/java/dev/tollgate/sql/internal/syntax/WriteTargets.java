package dev.tollgate.sql.internal.syntax;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.syntax.SqlOutline.Use;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeDelete;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedFromItem;
import net.sf.jsqlparser.statement.update.Update;
import org.jspecify.annotations.Nullable;

/** Reads from the tree of a write, however it was spelt, which tables it changes and whether it names the columns. */
final class WriteTargets {
    private WriteTargets() {}

    static Use of(Insert insert) {
        boolean named = (isFilled(insert.getColumns()) && insert.getSelect() != null)
                || isFilled(insert.getSetUpdateSets())
                || insert.isOnlyDefaultValues();
        boolean constraint =
                insert.getConflictTarget() != null && insert.getConflictTarget().getConstraintName() != null;
        return named && !constraint ? Use.WRITE_NAMED : Use.WRITE_ANY;
    }

    static Use of(Merge merge) {
        boolean named = merge.getOperations().stream()
                .allMatch(action -> action instanceof MergeDelete
                        || (action instanceof MergeInsert insert && isFilled(insert.getColumns()))
                        || (action instanceof MergeUpdate update && isFilled(update.getUpdateSets())));
        return named ? Use.WRITE_NAMED : Use.WRITE_ANY;
    }

    /**
     * The tables after the first that a MySQL UPDATE may change. Any other is only read, and the engine refuses to
     * change a subquery that stands in for it.
     *
     * @param name gives a placeholder's name in lower case
     */
    static List<Table> joined(Update update, Function<String, String> name) {
        List<String> owners = update.getUpdateSets().stream()
                .flatMap(set -> set.getColumns().stream())
                .map(column -> column.getTable() == null || column.getTable().getName() == null
                        ? ""
                        : name.apply(column.getTable().getName()))
                .toList();
        return tables(update.getStartJoins())
                .filter(table -> owners.contains("") || owners.contains(name.apply(label(table))))
                .toList();
    }

    /** The same for a DELETE. */
    static List<Table> joined(Delete delete, Function<String, String> name) {
        List<Table> listed = new ArrayList<>(requireNonNullElse(delete.getTables(), List.of()));
        listed.add(delete.getTable());
        List<String> owners =
                listed.stream().map(table -> name.apply(table.getName())).toList();
        Stream<Table> using = requireNonNullElse(delete.getUsingFromItemList(), List.<FromItem>of()).stream()
                .flatMap(WriteTargets::tables);
        return Stream.concat(using, tables(delete.getJoins()))
                .filter(table -> owners.contains(name.apply(label(table))))
                .toList();
    }

    private static String label(Table table) {
        return table.getAlias() == null ? table.getName() : table.getAlias().getName();
    }

    private static Stream<Table> tables(@Nullable List<Join> joins) {
        return joins == null ? Stream.empty() : joins.stream().flatMap(join -> tables(join.getFromItem()));
    }

    private static Stream<Table> tables(FromItem item) {
        if (item instanceof ParenthesedFromItem bracket) {
            return Stream.concat(tables(bracket.getFromItem()), tables(bracket.getJoins()));
        }
        return item instanceof Table table ? Stream.of(table) : Stream.empty();
    }

    private static boolean isFilled(@Nullable Collection<?> items) {
        return items != null && !items.isEmpty();
    }
}

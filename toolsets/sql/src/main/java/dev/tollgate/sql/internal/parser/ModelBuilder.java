package dev.tollgate.sql.internal.parser;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.SqlCommand;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlText;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.delete.ParenthesedDelete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.insert.ParenthesedInsert;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.update.ParenthesedUpdate;
import net.sf.jsqlparser.statement.update.Update;

/** Makes the model of one statement from the library's tree. */
final class ModelBuilder {
    private final FoundNames found;
    private final QueryReader queries;
    private final InsertReader inserts;
    private final ChangeReader changes;

    private ModelBuilder(SqlText sql, SqlSkeleton skeleton) {
        TreePlaces places = new TreePlaces(sql, skeleton);
        found = new FoundNames(sql, skeleton, places);
        queries = new QueryReader(sql, places, found, this::command);
        changes = new ChangeReader(sql, places, found, queries, skeleton.resolution);
        inserts = new InsertReader(sql, places, found, queries, changes, skeleton.resolution);
    }

    /** @throws ToolException if the tree has a part that the model does not know */
    static StatementModel build(Object tree, SqlText sql, SqlSkeleton skeleton) {
        ParseTreeNodes.requireKnown(tree);
        ModelBuilder builder = new ModelBuilder(sql, skeleton);
        SqlCommand command = builder.command(tree, CteScope.EMPTY);
        StatementModel model = new StatementModel(command, builder.found.names());
        if (!model.isWhole()) {
            throw ParseTreeNodes.unknown("a table outside FROM");
        }
        return model;
    }

    private SqlCommand command(Object node, CteScope scope) {
        if (node instanceof Select select) {
            return queries.query(select, scope);
        } else if (node instanceof Insert insert) {
            return inserts.insert(insert instanceof ParenthesedInsert bracket ? bracket.getInsert() : insert, scope);
        } else if (node instanceof Update update) {
            return changes.update(update instanceof ParenthesedUpdate bracket ? bracket.getUpdate() : update, scope);
        } else if (node instanceof Delete delete) {
            return changes.delete(delete instanceof ParenthesedDelete bracket ? bracket.getDelete() : delete, scope);
        } else if (node instanceof Merge merge) {
            return changes.merge(merge, scope);
        }
        throw ParseTreeNodes.unknown(node.getClass().getSimpleName());
    }
}

package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A statement whose names are bound to one catalog.
 *
 * @param tables what each reference stands for, in the order of the text; a CTE's is left out
 * @param touched those tables, and any that the statement reaches in another way
 */
public record BoundStatement(
        SqlRequest request,
        StatementModel model,
        VisibleCatalog access,
        EngineRules engine,
        Map<TableReference, Table> tables,
        List<Table> touched) {
    public SqlText sql() {
        return request.body();
    }

    public boolean writes() {
        return !model.writes().isEmpty();
    }

    /** The tables that it may change. */
    public List<Table> targets() {
        return model.writes().stream()
                .flatMap(write -> write.targets().stream())
                .flatMap(target -> Stream.ofNullable(tables.get(target)))
                .distinct()
                .toList();
    }
}

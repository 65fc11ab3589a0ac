package dev.tollgate.sql.internal.database;

import dev.tollgate.PreparedCall;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.discovery.ShowAnswer;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.ShowStatement;
import java.util.List;

/** A SHOW or its like, which the catalog answers. */
public final class PreparedShow implements PreparedCall {
    private final Database database;
    private final CatalogSnapshot snapshot;
    private final ShowStatement show;
    private final List<Table> tables;
    private final Principal caller;

    PreparedShow(
            Database database, CatalogSnapshot snapshot, ShowStatement show, List<Table> tables, Principal caller) {
        this.database = database;
        this.snapshot = snapshot;
        this.show = show;
        this.tables = tables;
        this.caller = caller;
    }

    @Override
    public ToolResult run(ToolContext context) {
        SqlAnswer answer = database.runner.answer(tables, ShowAnswer.warnings(show), context);
        ShowAnswer.fill(answer, show, tables, snapshot.accessOf(caller), database::details);
        return ToolResult.json(answer.json());
    }

    /** Its tables as a query would write them. */
    public List<String> spelledTables() {
        return tables.stream().map(snapshot.access.catalog()::spell).toList();
    }

    @Override
    public List<String> tables() {
        return snapshot.names(tables);
    }

    @Override
    public List<String> sources() {
        return snapshot.sources(tables);
    }

    @Override
    public boolean writes() {
        return false;
    }
}

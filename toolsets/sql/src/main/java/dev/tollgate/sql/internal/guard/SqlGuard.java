package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Binds a statement's names, and checks its tables and functions against the rules. Thread-safe. */
public final class SqlGuard {
    private final VisibleCatalog access;
    private final EngineRules engine;
    private final FunctionGuard functions;
    private final String listTool;

    /** @param listTool the published name of {@code list_tables}, for messages */
    public SqlGuard(VisibleCatalog access, EngineRules engine, String listTool) {
        this.access = access;
        this.engine = engine;
        this.functions = new FunctionGuard(access, engine);
        this.listTool = listTool;
    }

    public VisibleCatalog access() {
        return access;
    }

    public static ToolException readOnly() {
        return new ToolException(
                ErrorCode.DENIED, "This database is read-only here, and the statement would change it. Send a SELECT.");
    }

    /** @throws ToolException if the statement is refused */
    public BoundStatement check(SqlRequest request, StatementModel model, boolean mayWrite) {
        return check(request, model, model.references(), mayWrite);
    }

    /** The same, for a caller who will itself replace the references that are left out here. */
    public BoundStatement check(
            SqlRequest request, StatementModel model, List<TableReference> references, boolean mayWrite) {
        boolean writes = !model.writes().isEmpty();
        if (writes && !mayWrite) {
            throw readOnly();
        }
        if (writes && !request.explain().isEmpty()) {
            throw new ToolException(
                    ErrorCode.DENIED, "EXPLAIN of a write is not allowed. To plan it without running it, check it.");
        }
        Map<TableReference, Table> tables = new LinkedHashMap<>();
        for (TableReference reference : references) {
            bind(request.body(), reference).ifPresent(table -> tables.put(reference, table));
        }
        model.names().calls().forEach(functions::check);
        Set<Table> touched = new LinkedHashSet<>(tables.values());
        touched.addAll(engine.checkIndirectUses(
                new BoundStatement(request, model, access, engine, tables, List.copyOf(touched)), functions, this));
        return new BoundStatement(request, model, access, engine, tables, List.copyOf(touched));
    }

    /** The allowed table that a dotted name means. */
    public Table table(List<SqlToken> name) {
        return access.catalog()
                .resolve(name)
                .filter(access::allows)
                .orElseThrow(() -> access.unavailable(
                        name.stream().map(SqlToken::text).collect(Collectors.joining(".")), listTool));
    }

    public static boolean isDual(SqlText sql, TableReference reference) {
        return reference.first() == reference.last()
                && sql.at(reference.first()).is("dual")
                && sql.dialect().has(Feature.DUAL_TABLE);
    }

    private Optional<Table> bind(SqlText sql, TableReference reference) {
        List<SqlToken> name = reference.name(sql);
        if (isDual(sql, reference) || reference.binding() == Binding.CTE) {
            return Optional.empty();
        }
        if (reference.binding() == Binding.EITHER) {
            Optional<Table> namesake = access.catalog().resolve(name);
            if (namesake.isEmpty() && !engine.hasUnlistedView(name.get(0).lowerText())) {
                return Optional.empty();
            }
            if (namesake.filter(table -> access.allows(table) && !access.hasDeniedColumns(table))
                    .isEmpty()) {
                throw new ToolException(
                        ErrorCode.DENIED,
                        "Table \"" + name.get(0).text() + "\" is not available under a CTE of the same name."
                                + " Give the CTE another name.");
            }
        }
        return Optional.of(table(name));
    }
}

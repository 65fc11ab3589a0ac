package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Binding;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Judges an outlined statement against the rules. */
public final class SqlGuard {
    /** DuckDB's own views, which its catalog here does not list. */
    private static final Pattern DUCKDB_VIEWS = Pattern.compile("(?s)(duckdb|pg|pragma|sqlite)_.*");

    private final VisibleCatalog access;
    private final FunctionGuard functions;
    private final String listTool;

    /** @param listTool the published name of {@code list_tables}, for messages */
    public SqlGuard(VisibleCatalog access, FunctionGuard.BuiltIn builtIn, String listTool) {
        this.access = access;
        this.functions = new FunctionGuard(access, builtIn);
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
    public CheckedStatement check(SqlRequest request, SqlOutline outline, boolean mayWrite) {
        SqlText sql = request.body();
        boolean writes = outline.writes() || request.startsWrite();
        if (writes && !mayWrite) {
            throw readOnly();
        }
        if (writes && !request.explain().isEmpty()) {
            throw new ToolException(
                    ErrorCode.DENIED, "EXPLAIN of a write is not allowed. To plan it without running it, check it.");
        }
        Map<Reference, Table> tables = bind(sql, outline);
        functions.check(sql, outline, tables);
        Set<Table> touched = new LinkedHashSet<>(tables.values());
        touched.addAll(TableArguments.of(access, sql, outline, this::table));
        List<Edit> edits = new ArrayList<>(ColumnMask.edits(access, sql, outline, tables));
        List<String> parameters = markParameters(sql, edits);
        Map<Reference, Table> targets = new TreeMap<>(Comparator.comparingInt(Reference::first));
        tables.forEach((reference, table) -> {
            if (reference.use() != SqlOutline.Use.READ) {
                targets.put(reference, table);
            }
        });
        return new CheckedStatement(
                request,
                request.explain() + sql.edited(edits),
                parameters,
                List.copyOf(touched),
                writes,
                targets,
                CallerBinding.NONE);
    }

    /**
     * The statement as one caller may run it. It is judged again, so that all of it rests on one catalog.
     *
     * @throws ToolException if it is refused to that caller
     */
    public CheckedStatement restrict(
            CheckedStatement statement, SqlOutline outline, RuledTables ruled, Principal caller) {
        SqlText sql = statement.request().body();
        CheckedStatement again = check(statement.request(), outline, statement.writes());
        CheckedStatement own = new CallerRewrite(ruled, caller, sql, outline).apply(again, bind(sql, outline));
        return statement.rewritten(own.sql(), own.parameters(), own.caller());
    }

    private Map<Reference, Table> bind(SqlText sql, SqlOutline outline) {
        Map<Reference, Table> tables = new LinkedHashMap<>();
        for (Reference reference : outline.references()) {
            bind(sql, reference).ifPresent(table -> tables.put(reference, table));
        }
        return tables;
    }

    /** The allowed table that a dotted name means. */
    public Table table(List<SqlToken> name) {
        return access.catalog()
                .resolve(name)
                .filter(access::allows)
                .orElseThrow(() -> access.unavailable(
                        name.stream().map(SqlToken::text).collect(Collectors.joining(".")), listTool));
    }

    private Optional<Table> bind(SqlText sql, Reference reference) {
        List<SqlToken> name = sql.name(reference.first(), reference.last());
        if (sql.dialect().has(SqlDialect.Trait.ROW_TYPES)
                && SqlGrammar.isBareFunction(name.get(0).word())) {
            throw ToolException.invalidArguments(
                    "PostgreSQL takes " + name.get(0).word() + " for a function here. Put the name in double quotes.");
        }
        boolean dual =
                name.size() == 1 && name.get(0).is("dual") && sql.dialect().has(SqlDialect.Trait.MYSQL_TOKENS);
        if (dual
                || reference.binding() == Binding.CTE
                || (reference.binding() == Binding.EITHER
                        && access.catalog().resolve(name).isEmpty()
                        && !(sql.dialect().has(SqlDialect.Trait.BRACES)
                                && DUCKDB_VIEWS.matcher(name.get(0).lowerText()).matches()))) {
            return Optional.empty();
        }
        if (reference.binding() == Binding.EITHER
                && access.catalog()
                        .resolve(name)
                        .filter(table -> access.allows(table) && !access.isMasked(table))
                        .isEmpty()) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Table \"" + name.get(0).text() + "\" is not available under a CTE of the same name."
                            + " Give the CTE another name.");
        }
        return Optional.of(table(name));
    }

    static List<String> markParameters(SqlText sql, List<Edit> edits) {
        List<String> names = new ArrayList<>();
        List<Edit> escapes = new ArrayList<>();
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.kind() == SqlToken.Kind.PARAMETER) {
                names.add(token.text());
                // PostgreSQL cannot infer the type of a parameter that is only tested for NULL.
                boolean untyped = sql.dialect().has(SqlDialect.Trait.ROW_TYPES)
                        && sql.at(i + 1).is("is")
                        && sql.at(sql.at(i + 2).is("not") ? i + 3 : i + 2).is("null");
                edits.add(new Edit(i, i, untyped ? " CAST(? AS text) " : " ? "));
            } else if (token.kind() == SqlToken.Kind.OPERATOR && token.text().contains("?")) {
                escapes.add(new Edit(i, i, token.text().replace("?", "??")));
            }
        }
        if (!names.isEmpty()) {
            edits.addAll(escapes);
        }
        return names;
    }
}

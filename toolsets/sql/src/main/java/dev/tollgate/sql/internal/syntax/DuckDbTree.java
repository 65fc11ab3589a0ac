package dev.tollgate.sql.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.syntax.SqlOutline.Binding;
import dev.tollgate.sql.internal.syntax.SqlOutline.Call;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlOutline.Use;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Outlines a query from the tree of DuckDB's own parser, which reads far more of its SQL than JSqlParser does. */
public final class DuckDbTree {
    private static final int MAX_JSON_DEPTH = 1000;
    private static final Set<String> SOURCES =
            Set.of("BASE_TABLE", "SUBQUERY", "JOIN", "TABLE_FUNCTION", "EXPRESSION_LIST", "EMPTY", "PIVOT", "SHOW_REF");
    private static final Set<String> QUERIES = Set.of("SELECT_NODE", "SET_OPERATION_NODE", "RECURSIVE_CTE_NODE");

    private final SqlText sql;
    private final OpenPivots pivots;
    private final Map<Long, Integer> tokensByByte = new HashMap<>();
    private final Map<Integer, Reference> references = new TreeMap<>();
    private final Set<Call> calls = new LinkedHashSet<>();

    private DuckDbTree(SqlText sql) {
        this.sql = sql;
        this.pivots = new OpenPivots(sql);
    }

    /** @param serialize calls {@code json_serialize_sql} */
    public static SqlOutline outline(SqlText sql, UnaryOperator<String> serialize) {
        LockClauses.refuse(sql);
        DuckDbTree walk = new DuckDbTree(sql);
        byte[] json = serialize.apply(walk.text()).getBytes(UTF_8);
        Map<String, Object> tree;
        try {
            tree = Json.asObject(Json.parse(Json.factory(MAX_JSON_DEPTH), json));
        } catch (IllegalArgumentException e) {
            throw ToolException.invalidArguments("The SQL could not be checked: " + e.getMessage() + ". Simplify it.");
        }
        if (Json.string(tree, "error_type").equals("parser")) {
            throw ToolException.invalidArguments("The SQL could not be read: " + Json.string(tree, "error_message"));
        }
        if (Json.asList(tree.get("statements")).size() != 1) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Only a query that reads is allowed here. In a PIVOT, list the values: ON year IN (2023, 2024).");
        }
        walk.visit(tree.get("statements"), CteScope.EMPTY);
        return new SqlOutline(
                List.copyOf(walk.references.values()), List.copyOf(walk.calls), List.of(), Set.of(), Set.of(), false);
    }

    /** The statement with a mark for each parameter. DuckDB counts places in bytes. */
    private String text() {
        StringBuilder text = new StringBuilder();
        long bytes = 0;
        for (int i : pivots.order()) {
            SqlToken token = sql.at(i);
            String gap = pivots.before(i)
                    + (i == 0 ? "" : sql.text().substring(sql.at(i - 1).end(), token.start()));
            String piece = (token.kind() == SqlToken.Kind.PARAMETER ? " ? " : sql.source(i, i)) + pivots.after(i);
            tokensByByte.put(bytes + gap.length(), i);
            bytes += gap.length() + piece.getBytes(UTF_8).length;
            text.append(gap).append(piece);
        }
        return text.toString();
    }

    private void visit(@Nullable Object value, CteScope outer) {
        if (value instanceof List<?> items) {
            items.forEach(item -> visit(item, outer));
        }
        if (!(value instanceof Map)) {
            return;
        }
        Map<String, Object> node = Json.asObject(value);
        String type = Json.string(node, "type");
        if (node.containsKey("cte_map")
                ? !QUERIES.contains(type)
                : node.containsKey("sample") && !SOURCES.contains(type)) {
            throw new ToolException(
                    ErrorCode.DENIED, "The SQL uses a construct that cannot be checked (" + type + ").");
        }
        CteScope scope = with(Json.asList(Json.asObject(node.get("cte_map")).get("map")), outer);
        if (type.equals("BASE_TABLE")) {
            reference(node, scope);
        } else if (type.equals("SHOW_REF") && node.get("query") == null) {
            throw new ToolException(ErrorCode.DENIED, "SHOW is not allowed. Call list_tables or get_schema.");
        } else if (type.equals("TABLE_FUNCTION")) {
            call(Json.asObject(node.get("function")), true);
        } else if (node.containsKey("function_name")) {
            call(node, false);
        }
        node.forEach((key, child) -> {
            if (!key.equals("cte_map")) {
                visit(child, scope);
            }
        });
    }

    private CteScope with(List<Object> items, CteScope outer) {
        if (items.isEmpty()) {
            return outer;
        }
        List<String> names = items.stream()
                .map(item -> SqlDialect.lower(Json.string(Json.asObject(item), "key")))
                .toList();
        for (int i = 0; i < items.size(); i++) {
            Map<String, Object> definition =
                    Json.asObject(Json.asObject(items.get(i)).get("value"));
            Map<String, Object> query =
                    Json.asObject(Json.asObject(definition.get("query")).get("node"));
            visit(
                    definition,
                    new CteScope(outer, names, i, Json.string(query, "type").equals("RECURSIVE_CTE_NODE")));
        }
        return new CteScope(outer, names, names.size(), false);
    }

    private void call(Map<String, Object> node, boolean inFrom) {
        String name = SqlDialect.lower(Json.string(node, "function_name"));
        boolean operator = !name.isEmpty() && !Character.isLetter(name.charAt(0)) && name.charAt(0) != '_';
        calls.add(new Call(SqlDialect.lower(Json.string(node, "schema")), name, operator && !inFrom, inFrom));
    }

    private void reference(Map<String, Object> node, CteScope scope) {
        List<String> parts = Stream.of("catalog_name", "schema_name", "table_name")
                .map(key -> Json.string(node, key))
                .filter(part -> !part.isEmpty())
                .toList();
        Integer first = node.get("query_location") instanceof Long place ? tokensByByte.get(place) : null;
        if (first == null && (sql.at(0).is("summarize") || sql.at(0).is("table"))) {
            first = 1;
        }
        List<SqlToken> name = first == null ? List.of() : sql.name(first, sql.endOfName(first));
        if (first == null
                || !name.stream().allMatch(SqlToken::isName)
                || !name.stream().map(SqlToken::text).toList().equals(parts)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Table \"" + String.join(".", parts) + "\" is not available in this form."
                            + " Write FROM and a name that list_tables gives.");
        }
        Binding binding = parts.size() == 1 ? scope.bind(SqlDialect.lower(parts.get(0)), sql.dialect()) : Binding.TABLE;
        // DuckDB finds a pivot's values with a query of its own, which does not see every CTE.
        binding = binding == Binding.CTE && pivots.any() ? Binding.EITHER : binding;
        Reference reference = new Reference(
                first,
                sql.endOfName(first),
                binding,
                SqlDialect.lower(Json.string(node, "alias")),
                !Json.asList(node.get("column_name_alias")).isEmpty(),
                Use.READ);
        // The parser copies some expressions, such as named windows, into other scopes.
        references.merge(
                first,
                reference,
                (one, other) -> one.binding() == other.binding()
                        ? one
                        : new Reference(
                                one.first(), one.last(), Binding.EITHER, one.alias(), one.renamesColumns(), Use.READ));
    }
}

package dev.tollgate.sql.internal.engine.duckdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.FromClause;
import dev.tollgate.sql.internal.statement.RowSource;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlCommand;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlQuery;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.statement.TableReference.Use;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the model of a query from the tree of DuckDB's own parser, which reads far more of its SQL than JSqlParser does. */
final class DuckDbTree {
    private static final int MAX_JSON_DEPTH = 1000;
    private static final Set<String> QUERIES = Set.of("SELECT_NODE", "SET_OPERATION_NODE", "RECURSIVE_CTE_NODE");
    private static final Set<String> CLAUSES = Set.of(
            "cte_map",
            "modifiers",
            "select_list",
            "from_table",
            "where_clause",
            "group_expressions",
            "having",
            "qualify");

    private final SqlText sql;
    private final OpenPivots pivots;
    private final DuckDbExpressions expressions;
    private final Map<Integer, TableReference> references = new TreeMap<>();
    private final Set<Integer> declared = new HashSet<>();
    private boolean summarizes;

    private DuckDbTree(SqlText sql) {
        this.sql = sql;
        this.pivots = new OpenPivots(sql);
        this.expressions = new DuckDbExpressions(sql, this::query);
    }

    /**
     * @param serialize calls {@code json_serialize_sql}
     * @return empty for a statement that DuckDB can read, but gives no tree of
     */
    static Optional<StatementModel> model(SqlText sql, UnaryOperator<String> serialize) {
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
        List<Object> statements = Json.asList(tree.get("statements"));
        if (statements.size() != 1) {
            return Optional.empty();
        }
        SqlQuery query =
                walk.query(Json.asObject(Json.asObject(statements.get(0)).get("node")), CteScope.EMPTY);
        return Optional.of(new StatementModel(
                query,
                new StatementModel.Names(
                        List.copyOf(walk.references.values()),
                        walk.expressions.calls(),
                        List.of(),
                        walk.declared,
                        Set.of(),
                        Set.of())));
    }

    /** The statement with its token's number for each parameter. DuckDB counts places in bytes. */
    private String text() {
        StringBuilder text = new StringBuilder();
        long bytes = 0;
        for (int i : pivots.order()) {
            SqlToken token = sql.at(i);
            String gap = pivots.before(i)
                    + (i == 0 ? "" : sql.text().substring(sql.at(i - 1).end(), token.start()));
            String piece = (token.kind() == SqlToken.Kind.PARAMETER ? " $" + (i + 1) + " " : sql.source(i, i))
                    + pivots.after(i);
            expressions.place(bytes + gap.length(), i);
            bytes += gap.length() + piece.getBytes(UTF_8).length;
            text.append(gap).append(piece);
        }
        return text.toString();
    }

    private SqlQuery query(Map<String, Object> node, CteScope outer) {
        String type = Json.string(node, "type");
        if (!QUERIES.contains(type)) {
            throw DuckDbExpressions.unknown(type);
        }
        List<SqlCommand.Cte> ctes = new ArrayList<>();
        CteScope scope = with(Json.asList(Json.asObject(node.get("cte_map")).get("map")), outer, ctes);
        List<SqlExpression> sortKeys = new ArrayList<>();
        List<SqlExpression> others = new ArrayList<>();
        boolean limited = false;
        boolean distinct = false;
        for (Object modifier : Json.asList(node.get("modifiers"))) {
            String kind = Json.string(Json.asObject(modifier), "type");
            limited |= kind.startsWith("LIMIT");
            distinct |= kind.startsWith("DISTINCT");
            if (sortsByItems(Json.asObject(modifier))) {
                sortKeys.add(new SqlExpression.Computed(List.of(), TokenRange.NONE));
            } else {
                (kind.startsWith("LIMIT") ? others : sortKeys).addAll(expressions.within(modifier, scope));
            }
        }
        boolean open = !limited;
        OptionalInt count = limited
                        && others.size() == 1
                        && others.get(0) instanceof SqlExpression.Constant last
                        && sql.at(last.first() - 1).is("limit")
                        && last.first() == sql.size() - 1
                ? OptionalInt.of(last.first())
                : OptionalInt.empty();
        List<SqlExpression> rest = new ArrayList<>();
        node.forEach((key, child) -> rest.addAll(CLAUSES.contains(key) ? List.of() : expressions.within(child, scope)));
        if (type.equals("SELECT_NODE")) {
            others.addAll(rest);
            SelectBlock block = block(node, distinct, sortKeys, others, scope);
            return new SqlQuery(ctes, List.of(block), List.of(), limited, count, open && !summarizes);
        }
        List<SelectBlock> blocks = new ArrayList<>();
        others.addAll(sortKeys);
        for (SqlExpression part : rest) {
            if (part instanceof SqlExpression.Subquery operand) {
                ctes.addAll(operand.query().with());
                blocks.addAll(operand.query().blocks());
                others.addAll(operand.query().others());
                limited |= operand.query().limited();
            } else {
                others.add(part);
            }
        }
        return new SqlQuery(ctes, blocks, others, limited, count, open && !summarizes);
    }

    /** {@code ORDER BY ALL} comes as a star, but stands only for the items of the select list. */
    private boolean sortsByItems(Map<String, Object> modifier) {
        List<Object> orders = Json.asList(modifier.get("orders"));
        if (orders.size() != 1) {
            return false;
        }
        Map<String, Object> key = Json.asObject(Json.asObject(orders.get(0)).get("expression"));
        return Json.string(key, "class").equals("STAR")
                && sql.at(expressions.token(key)).is("all");
    }

    private SelectBlock block(
            Map<String, Object> node,
            boolean distinct,
            List<SqlExpression> sortKeys,
            List<SqlExpression> others,
            CteScope scope) {
        FromClause from = source(Json.asObject(node.get("from_table")), scope);
        return new SelectBlock(
                Json.asList(node.get("select_list")).stream()
                        .map(Json::asObject)
                        .map(item -> new SelectBlock.Item(
                                expressions.read(item, scope), SqlDialect.lower(Json.string(item, "alias"))))
                        .toList(),
                distinct || Json.string(node, "aggregate_handling").equals("FORCE_AGGREGATES"),
                node.get("sample") == null ? from : from.irregular(),
                expressions.within(node.get("where_clause"), scope).stream().findFirst(),
                new SelectBlock.Grouping(-1, expressions.within(node.get("group_expressions"), scope)),
                expressions.within(Arrays.asList(node.get("having"), node.get("qualify")), scope),
                sortKeys,
                others);
    }

    private FromClause source(Map<String, Object> node, CteScope scope) {
        String type = Json.string(node, "type");
        String label = SqlDialect.lower(Json.string(node, "alias"));
        Map<String, Object> rest = new LinkedHashMap<>(node);
        List<FromClause> parts = new ArrayList<>();
        boolean regular = node.get("sample") == null;
        switch (type) {
            case "EMPTY" -> {}
            case "BASE_TABLE" -> parts.add(FromClause.of(reference(node, scope)));
            case "SUBQUERY" -> {
                Map<String, Object> query =
                        Json.asObject(Json.asObject(rest.remove("subquery")).get("node"));
                parts.add(FromClause.of(new RowSource.Derived(label, query(query, scope))));
            }
            case "JOIN" -> {
                parts.add(source(Json.asObject(rest.remove("left")), scope));
                parts.add(source(Json.asObject(rest.remove("right")), scope));
                String kind = Json.string(node, "ref_type");
                List<String> using = Json.asList(node.get("using_columns")).stream()
                        .map(name -> SqlDialect.lower(String.valueOf(name)))
                        .toList();
                parts.add(FromClause.matching(
                        expressions.within(rest.remove("condition"), scope), using, kind.equals("NATURAL")));
                regular &=
                        label.isEmpty() && Set.of("REGULAR", "CROSS", "NATURAL").contains(kind);
            }
            case "PIVOT" -> {
                parts.add(source(Json.asObject(rest.remove("source")), scope));
                regular = false;
            }
            case "TABLE_FUNCTION" ->
                parts.add(FromClause.of(new RowSource.Opaque(
                        label, List.of(expressions.tableFunction(Json.asObject(rest.remove("function")), scope)))));
            case "SHOW_REF" -> {
                if (node.get("query") == null) {
                    throw new ToolException(ErrorCode.DENIED, "SHOW is not allowed. Call list_tables or get_schema.");
                }
                summarizes = true;
            }
            case "EXPRESSION_LIST" -> {}
            default -> throw DuckDbExpressions.unknown(type);
        }
        List<SqlExpression> others = expressions.within(rest.values(), scope);
        if (!others.isEmpty() || !regular) {
            parts.add(FromClause.of(new RowSource.Opaque(label, others)));
        }
        FromClause from = FromClause.joining(parts);
        boolean encloses = type.equals("PIVOT") || (type.equals("JOIN") && !label.isEmpty());
        if (encloses) {
            return from.enclose();
        }
        return regular ? from : from.irregular();
    }

    private CteScope with(List<Object> items, CteScope outer, List<SqlCommand.Cte> ctes) {
        List<String> names = items.stream()
                .map(item -> SqlDialect.lower(Json.string(Json.asObject(item), "key")))
                .toList();
        for (int i = 0; i < items.size(); i++) {
            Map<String, Object> definition =
                    Json.asObject(Json.asObject(items.get(i)).get("value"));
            Map<String, Object> node =
                    Json.asObject(Json.asObject(definition.get("query")).get("node"));
            boolean recursive = Json.string(node, "type").equals("RECURSIVE_CTE_NODE");
            // Its key's expressions, if it has any, are a query's worth of parts too.
            List<SqlExpression> parts = expressions.within(definition, new CteScope(outer, names, i, recursive));
            SqlQuery body = parts.size() == 1 && parts.get(0) instanceof SqlExpression.Subquery only
                    ? only.query()
                    : new SqlQuery(
                            List.of(),
                            List.of(SelectBlock.of(List.of(), FromClause.NONE.irregular(), Optional.empty(), parts)),
                            List.of(),
                            false,
                            OptionalInt.empty(),
                            false);
            ctes.add(new SqlCommand.Cte(names.get(i), TokenRange.NONE, recursive, body));
        }
        return items.isEmpty() ? outer : new CteScope(outer, names, names.size(), false);
    }

    private TableReference reference(Map<String, Object> node, CteScope scope) {
        List<String> parts = Stream.of("catalog_name", "schema_name", "table_name")
                .map(key -> Json.string(node, key))
                .filter(part -> !part.isEmpty())
                .toList();
        int first = expressions.token(node);
        if (first < 0 && (sql.at(0).is("summarize") || sql.at(0).is("table"))) {
            first = 1;
        }
        if (!expressions.spells(first, parts)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Table \"" + String.join(".", parts)
                            + "\" is not available in this form. Write FROM and a name that list_tables gives.");
        }
        String name = SqlDialect.lower(parts.get(parts.size() - 1));
        Binding binding = parts.size() == 1 ? scope.bind(name, sql.dialect()) : Binding.TABLE;
        TableReference earlier = references.get(first);
        // DuckDB finds a pivot's values with a query of its own, which does not see every CTE. Its parser also copies
        // some expressions, such as named windows, into other scopes.
        boolean doubtful =
                (binding == Binding.CTE && pivots.any()) || (earlier != null && earlier.binding() != binding);
        String alias = SqlDialect.lower(Json.string(node, "alias"));
        TableReference reference = new TableReference(
                first,
                sql.endOfName(first),
                doubtful ? Binding.EITHER : binding,
                alias,
                alias.isEmpty() ? name : alias,
                !Json.asList(node.get("column_name_alias")).isEmpty(),
                Use.READ);
        references.put(first, reference);
        IntStream.rangeClosed(first, reference.last()).forEach(declared::add);
        return reference;
    }
}

package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.TableClause;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites one statement that the guard has accepted, so that it has only what one caller may. */
final class CallerRewrite {
    /** Starts the names of our parameters, and of the column that checks a write. */
    static final String OURS = "tollgate_own_";

    private static final Pattern NUMERIC_TYPE =
            Pattern.compile("(?i)(tiny|small|medium|big)?int|decimal|float|double|bit");

    private static final int DOUBLE_DIGITS = 15;

    final SqlText sql;
    final List<Edit> edits = new ArrayList<>();
    private final RuledTables ruled;
    private final Principal caller;
    private final SqlOutline outline;
    private final RowFence fence;

    CallerRewrite(RuledTables ruled, Principal caller, SqlText sql, SqlOutline outline) {
        this.ruled = ruled;
        this.caller = caller;
        this.sql = sql;
        this.outline = outline;
        this.fence = new RowFence(sql.dialect(), OURS);
    }

    /** @param tables what each reference of the statement stands for */
    CheckedStatement apply(CheckedStatement statement, Map<Reference, Table> tables) {
        ruled.requireSound();
        Map<String, String> session = ruled.rules().sessionOf(caller);
        Map<Reference, Table> limited = new LinkedHashMap<>();
        tables.forEach((reference, table) -> {
            String wayRound = ruled.wayRound(table, caller);
            if (!wayRound.isEmpty()) {
                throw refusal(wayRound + " Use its tables, or tell the operator.");
            }
            if (ruled.isFiltered(table, caller) || !ruled.masks(table, caller).isEmpty()) {
                if (reference.binding() == SqlOutline.Binding.EITHER) {
                    throw refusal(
                            "\"" + table.name() + "\" could be the CTE or the table here. Give the CTE another name.");
                }
                limited.put(reference, table);
            }
        });
        refuseSideDoors(statement, !limited.isEmpty() || !session.isEmpty());
        if (limited.isEmpty()) {
            return statement.rewritten(
                    statement.sql(),
                    statement.parameters(),
                    new CallerBinding(Map.of(), session, !session.isEmpty(), false, null));
        }
        Map<Reference, Table> others = new LinkedHashMap<>(tables);
        others.keySet().removeAll(limited.keySet());
        Set<Table> replaced = new HashSet<>();
        ColumnMask.replace(ruled.access, sql, outline, others, edits, replaced);
        OwnRowsWrite write = new OwnRowsWrite(this, ruled, caller, statement);
        limited.forEach((reference, table) -> {
            if (reference.use() == SqlOutline.Use.READ) {
                narrow(reference, table);
                replaced.add(table);
            } else {
                write.confine(reference, table, outline);
            }
        });
        ColumnMask.dropSchemas(ruled.access, sql, tables.keySet(), replaced, edits);

        // Our parameters stand among the agent's, so their order is found by reading the whole again.
        Set<String> names = new HashSet<>(fence.values().keySet());
        names.addAll(statement.parameters());
        SqlText whole = SqlLexer.read(sql.edited(edits) + write.ending(), sql.dialect(), names);
        List<Edit> marks = new ArrayList<>();
        List<String> parameters = SqlGuard.markParameters(whole, marks);
        return statement.rewritten(
                whole.edited(marks),
                parameters,
                new CallerBinding(fence.values(), session, true, write.checksRows(), write.ownRows()));
    }

    CallerBinding.Count countOfOwn(Table table) {
        String query = "SELECT count(*) FROM " + ruled.access.catalog().qualify(table) + " "
                + sql.dialect().quote(ruled.label(table)) + " WHERE " + filter(table);
        SqlText text = SqlLexer.read(query, sql.dialect(), fence.values().keySet());
        List<Edit> marks = new ArrayList<>();
        List<Object> bound = SqlGuard.markParameters(text, marks).stream()
                .map(name -> requireNonNull(fence.values().get(name)))
                .toList();
        return new CallerBinding.Count(text.edited(marks), bound);
    }

    private void refuseSideDoors(CheckedStatement statement, boolean limited) {
        boolean someRowsAreHidden =
                ruled.rules().hasSession() || ruled.rules().filters.stream().anyMatch(filter -> filter.binds(caller));
        if (someRowsAreHidden
                && outline.calls().stream().anyMatch(call -> TableArguments.isSizeFunction(call.name()))) {
            throw refusal("Sizes are not available, as they include rows that are not this caller's.");
        }
        if (!limited) {
            return;
        }
        if (!statement.request().explain().isEmpty()) {
            throw refusal("Plans are not available, as they tell of rows and values that are not this caller's.");
        }
        if (statement.targets().values().stream().anyMatch(table -> table.origin() == Table.Origin.SYSTEM)) {
            throw refusal("The database's own tables cannot be written to here.");
        }
        fence.refusePlaceholders(sql);
    }

    /** Puts a query of the caller's rows and values in the table's place. */
    private void narrow(Reference reference, Table table) {
        SqlDialect dialect = sql.dialect();
        Map<String, CallerRules.Entry> masks = ruled.masks(table, caller);
        String label = dialect.quote(ruled.label(table));
        String items = ColumnMask.offered(ruled.access, table, sql.tokens()).stream()
                .map(column -> Optional.ofNullable(masks.get(column.name()))
                                .map(mask -> "(" + ruled.expression(mask, table).edited(List.of()) + ")")
                                .orElse(label + "." + dialect.quote(column.name()))
                        + " AS " + dialect.quote(column.name()))
                .collect(Collectors.joining(", "));
        TableClause clause = new TableClause(sql, reference);
        if (dialect.has(Trait.ROW_TYPES) && sql.at(clause.endOfAlias() + 1).is("tablesample")) {
            throw refusal(
                    "TABLESAMPLE is not available on \"" + table.name() + "\". Use ORDER BY random() with a LIMIT.");
        }
        String query = "SELECT " + items + " FROM "
                + clause.withQualifiers(ruled.access.catalog().qualify(table)) + " " + label;
        if (ruled.isFiltered(table, caller)) {
            query = fence.around(
                    query,
                    withSafe(filter(table), safeConditions(reference, table).ofQuery(reference)));
        }
        edits.addAll(clause.replacedBy(query));
        KeyGrouping.of(ruled.access, sql, reference, table)
                .filter(grouping -> Collections.disjoint(grouping.key(), masks.keySet()))
                .flatMap(KeyGrouping::widened)
                .ifPresent(edits::add);
    }

    SafeConditions safeConditions(Reference reference, Table table) {
        Set<String> masked = ruled.maskedColumns(table, caller);
        return new SafeConditions(
                sql,
                reference,
                ruled.access.columns(table).stream()
                        .filter(column -> !masked.contains(column.name()))
                        .toList());
    }

    static String withSafe(String filter, List<String> safe) {
        return Stream.concat(Stream.of(filter), safe.stream()).collect(Collectors.joining(" AND "));
    }

    /** All of the table's filters as one condition in brackets, with a parameter of ours for each value. */
    String filter(Table table) {
        List<String> conditions = new ArrayList<>();
        for (CallerRules.Entry filter : ruled.filters(table, caller)) {
            SqlText condition = ruled.expression(filter, table);
            List<Edit> bound = new ArrayList<>();
            for (int i = 0; i < condition.size(); i++) {
                if (condition.at(i).kind() == SqlToken.Kind.PARAMETER) {
                    Object value = requireNonNull(
                                    filter.bind().get(condition.at(i).text()))
                            .of(caller, "Table \"" + table.name() + "\"");
                    bound.add(new Edit(i, i, comparable(condition, i, table, value)));
                }
            }
            conditions.add("(" + condition.edited(bound) + ")");
        }
        return "(" + String.join(" AND ", conditions) + ")";
    }

    /** To compare a text with a column of numbers, MySQL takes its first digits, or 0, and may round it to a double. */
    private String comparable(SqlText condition, int parameter, Table table, Object value) {
        String bound = fence.bind(condition, parameter, value);
        if (!sql.dialect().has(Trait.MYSQL_TOKENS)) {
            return bound;
        }
        SqlToken other = condition.at(
                condition.at(parameter - 2).is("in")
                        ? parameter - 3
                        : condition.at(parameter - 1).is("=") ? parameter - 2 : condition.endOfName(parameter + 2));
        List<Boolean> numeric = ruled.access.catalog().tables().stream()
                .filter(read -> read.equals(table)
                        || (read.origin() == Table.Origin.USER && ColumnUse.mentions(condition.tokens(), read.name())))
                .flatMap(read -> ruled.access.catalog().columns(read).stream())
                .filter(column -> other.isName() && column.name().equalsIgnoreCase(other.text()))
                .map(column -> NUMERIC_TYPE.matcher(column.type()).lookingAt())
                .toList();
        if (!numeric.contains(true)) {
            return bound;
        }
        List<?> values = value instanceof List<?> items ? items : List.of(value);
        if (values.stream().anyMatch(one -> one instanceof String text && !text.matches("-?\\d+(\\.\\d+)?"))) {
            throw refusal("A claim of this caller is not a number, as a row filter needs it. Tell the user.");
        }
        boolean beyondDouble =
                values.stream().anyMatch(one -> String.valueOf(one).length() > DOUBLE_DIGITS);
        return beyondDouble && !numeric.contains(false)
                ? bound.replaceAll(":\\w+", "CAST($0 AS DECIMAL(65, 20))")
                : bound;
    }

    static ToolException refusal(String message) {
        return new ToolException(ErrorCode.DENIED, message);
    }
}

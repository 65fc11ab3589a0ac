package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.RowSource;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The SQL of a filter or a mask on one table, ready to stand in any statement. Every table in it gets its schema, so that
 * no CTE of the agent's can stand in for one. It is tried by itself first, since inside a statement a column that the
 * table lacks would be looked for among the agent's. Immutable once prepared.
 */
final class RuleSql {
    private static final Set<SqlExpression.Operator> ORDERING = EnumSet.of(
            SqlExpression.Operator.UNEQUAL,
            SqlExpression.Operator.LESS,
            SqlExpression.Operator.AT_MOST,
            SqlExpression.Operator.GREATER,
            SqlExpression.Operator.AT_LEAST,
            SqlExpression.Operator.BETWEEN);
    private static final Set<String> BEFORE_TABLES = Set.of("select", "from", "table", "in");

    /**
     * Where the SQL is to stand.
     *
     * @param label what the table is called there, as a token
     * @param qualifier what each of the table's columns must be qualified with, where a bare name could mean another
     *     table's column; else empty
     * @param standIns gives a query to read in the place of a table
     */
    record Place(SqlToken label, String qualifier, Function<Table, Optional<String>> standIns) {}

    private final RuledTables.Rule rule;
    private final RuledTables ruled;
    private final SqlDialect dialect;
    private final SqlText sql;
    private final TokenRange range;
    private final Optional<StatementModel> model;
    private final Map<TableReference, Table> tables = new LinkedHashMap<>();

    /** The names that are sure to be the table's columns, each with the labels that other tables have around it. */
    private final Map<SqlExpression.Name, Set<String>> ownNames = new HashMap<>();

    private final Map<Integer, ValueKind> comparedWith = new HashMap<>();
    private final Lazy<Boolean> rowWise = new Lazy<>(this::standsInCondition);
    private String type = "";

    private RuleSql(RuledTables.Rule rule, RuledTables ruled) {
        this.rule = rule;
        this.ruled = ruled;
        this.dialect = ruled.catalog.dialect();
        Set<String> parameters = rule.entry().bind().keySet();
        SqlText written = SqlLexer.read(rule.entry().sql(), dialect, parameters);
        this.sql = SqlLexer.read("SELECT (" + written.edited(List.of()) + ")" + from(), dialect, parameters);
        this.range = new TokenRange(1, written.size() + 2);
        this.model = parse(written);
        model.ifPresent(this::bindNames);
    }

    /** @throws ConfigException if the entry cannot work on its table */
    static RuleSql prepare(RuledTables.Rule rule, RuledTables ruled) {
        String key = rule.entry().key();
        RuleSql prepared;
        try {
            prepared = new RuleSql(rule, ruled);
        } catch (ToolException e) {
            if (e.code() != ErrorCode.DENIED && e.code() != ErrorCode.INVALID_ARGUMENTS) {
                throw e;
            }
            throw new ConfigException(key, key + " cannot be read. " + e.getMessage(), e);
        }
        prepared.tryOut();
        return prepared;
    }

    /** The label under which it needs no change. */
    SqlToken label() {
        return sql.at(sql.size() - 1);
    }

    /** A mask's type, or empty if that is the column's own or unknown. */
    String type() {
        return type;
    }

    boolean isNull() {
        return range.last() == 3 && sql.at(2).is("null");
    }

    /** Whether a mask depends on its own row alone. One that does not, such as a window, cannot stand in a WHERE. */
    boolean isRowWise() {
        return rowWise.get();
    }

    /** Its text, if it is one string. */
    Optional<String> string() {
        return range.last() == 3 && sql.at(2).kind() == SqlToken.Kind.STRING
                ? Optional.of(sql.at(2).asName().text())
                : Optional.empty();
    }

    /** Whether it is a condition on its own row alone, which an engine tests as it reads the table. */
    boolean isPlain() {
        return model.filter(known -> known.scopes().size() == 1).isPresent();
    }

    boolean mentions(String column) {
        return ColumnNames.mentions(sql.tokens().subList(range.first(), range.last()), column);
    }

    /** Those that it names itself. */
    Collection<Table> tables() {
        return tables.values();
    }

    ViewSources.Sources readByFunctions() {
        return model.map(ruled.views::ofFunctions).orElse(new ViewSources.Sources(Set.of(), true));
    }

    /** The kind of what the parameter at a token is compared with, where the engine would round a text to that. */
    ValueKind comparedWith(int parameter) {
        return comparedWith.getOrDefault(parameter, ValueKind.OTHER);
    }

    /**
     * The expression, in brackets.
     *
     * @param parameters gives what stands for the parameter at a token
     */
    String text(Place place, BiFunction<SqlText, Integer, String> parameters) {
        TextEdits edits = edits(place, parameters);
        model.stream()
                .flatMap(known -> known.scopes().stream())
                .flatMap(scope -> scope.block().expressions().stream())
                .forEach(expression -> {
                    if (expression instanceof SqlExpression.Comparison test && ORDERING.contains(test.operator())) {
                        for (SqlExpression right : test.right()) {
                            convert(right, test.left(), edits);
                            convert(test.left(), right, edits);
                        }
                    }
                });
        return edits.text(range);
    }

    private void convert(SqlExpression one, SqlExpression other, TextEdits edits) {
        if (one instanceof SqlExpression.Constant value
                && sql.at(value.first()).kind() == SqlToken.Kind.PARAMETER
                && !other.range().isEmpty()) {
            FilterRules.Conversion conversion =
                    ruled.filterRules().orderedAgainst(edits.text(value.range()), edits.text(other.range()));
            edits.surround(value.range(), conversion.opening(), conversion.closing());
        }
    }

    /** What a mask gives in its column's place, where the table has this label. */
    String shown(Table.Column column, SqlToken label, String qualifier) {
        return isNull()
                ? ruled.filterRules().typedNull(column, dialect.quote(column.name()))
                : text(new Place(label, qualifier, table -> Optional.empty()), (text, token) -> "");
    }

    private TextEdits edits(Place place, BiFunction<SqlText, Integer, String> parameters) {
        TextEdits edits = new TextEdits(sql);
        tables.forEach((reference, table) -> edits.addAll(place.standIns()
                .apply(table)
                .map(query -> reference.replacedBy(query, sql))
                .orElse(List.of(
                        new Edit(reference.first(), reference.last(), " " + ruled.catalog.qualify(table) + " ")))));
        String key = dialect.key(place.label());
        String label = place.qualifier().isEmpty() ? dialect.quote(key) : place.qualifier();
        boolean relabelled = !key.equals(dialect.key(label()));
        ownNames.forEach((name, around) -> {
            if (place.qualifier().isEmpty() && !(name.isQualified() && relabelled)) {
                return;
            }
            if (around.contains(key)) {
                throw CallerRewrite.refusal("A row filter or a mask uses the name \""
                        + place.label().text() + "\". Give \"" + rule.table().name() + "\" another alias.");
            } else if (name.isQualified()) {
                edits.add(new Edit(name.first(), name.qualifier(), " " + label));
            } else {
                edits.insertBefore(name.first(), label + ".");
            }
        });
        range.tokens().filter(i -> !edits.replaces(i)).forEach(i -> {
            SqlToken token = sql.at(i);
            if (token.kind() == SqlToken.Kind.PARAMETER) {
                edits.add(new Edit(i, i, parameters.apply(sql, i)));
            } else if (token.kind() == SqlToken.Kind.QUOTED_NAME
                    && isFilter()
                    && sql.source(i, i).startsWith("\"")) {
                edits.add(new Edit(i, i, ruled.filterRules().strictName(token.text())));
            }
        });
        return edits;
    }

    /** An expression that can read no table may be of a form that only the engine knows. */
    private Optional<StatementModel> parse(SqlText written) {
        try {
            return Optional.of(ruled.source.model(sql));
        } catch (ToolException e) {
            boolean unreadable = e.code() == ErrorCode.DENIED || e.code() == ErrorCode.INVALID_ARGUMENTS;
            if (!unreadable || written.tokens().stream().anyMatch(token -> BEFORE_TABLES.contains(token.word()))) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private void bindNames(StatementModel known) {
        for (TableReference reference : known.references()) {
            if (range.contains(reference.first())
                    && reference.binding() == Binding.TABLE
                    && !SqlGuard.isDual(sql, reference)) {
                tables.put(
                        reference,
                        ruled.catalog
                                .resolve(reference.name(sql))
                                .orElseThrow(() -> ToolException.invalidArguments(
                                        "There is no table " + sql.source(reference.first(), reference.last()) + ".")));
            }
        }
        // Reading its columns notes a table's state, so that a change after the trial is noticed.
        tables.values().forEach(ruled.catalog::columns);
        for (QueryScope scope : known.scopes()) {
            List<RowSource> others = innerSources(scope);
            for (SqlExpression expression : scope.block().expressions()) {
                if (expression instanceof SqlExpression.Name name && isOwn(name, others)) {
                    ownNames.put(name, others.stream().map(RowSource::label).collect(Collectors.toSet()));
                }
            }
        }
    }

    private static List<RowSource> innerSources(QueryScope scope) {
        List<QueryScope> scopes = scope.outwards();
        return scopes.subList(0, scopes.size() - 1).stream()
                .flatMap(inner -> inner.block().from().sources().stream())
                .toList();
    }

    private boolean isOwn(SqlExpression.Name name, List<RowSource> others) {
        if (name.isQualified()) {
            String key = dialect.key(sql.at(name.qualifier()));
            return key.equals(dialect.key(label()))
                    && others.stream().noneMatch(source -> source.label().equals(key));
        }
        SqlToken token = sql.at(name.last());
        Predicate<Table> has =
                table -> ruled.catalog.columns(table).stream().anyMatch(column -> dialect.names(token, column.name()));
        return !SqlGrammar.isBareFunction(token.word())
                && has.test(rule.table())
                && others.stream()
                        .allMatch(source -> source instanceof TableReference other
                                && !other.renamesColumns()
                                && tables.containsKey(other)
                                && !has.test(requireNonNull(tables.get(other))));
    }

    private void tryOut() {
        TextEdits alone = edits(new Place(label(), "", table -> Optional.empty()), (text, token) -> " NULL ");
        String expression = alone.text(range);
        // The outer condition keeps row security from being planned, as its policies may need a caller's settings.
        String query = isFilter()
                ? "SELECT 1" + from() + " WHERE " + expression
                : "SELECT " + expression + " AS tried" + from();
        RuleSource.Probe probe = ruled.source.probe("SELECT * FROM (" + query + " LIMIT 0) tried WHERE 1 = 0");
        String table = ruled.catalog.spell(rule.table());
        if (!probe.problem().isEmpty() && rule.above()) {
            throw CallerRewrite.refusal("The table " + table
                    + " includes the rows of a table that inherits from it, and "
                    + rule.entry().key() + " does not work on it. It is refused to the callers whom that entry binds.");
        } else if (!probe.problem().isEmpty()) {
            throw new ConfigException(
                    rule.entry().key(),
                    rule.entry().key() + " does not work on " + table + ". The database says: " + probe.problem());
        }
        if (!isFilter() && !isNull()) {
            type = ruled.filterRules()
                    .typeFunction()
                    .map(function -> ruled.source
                            .probe("SELECT " + function + "(x) FROM (SELECT " + expression + " AS x" + from()
                                    + " LIMIT 100) sample WHERE x IS NOT NULL LIMIT 1")
                            .value())
                    .orElse(probe.type());
        }
        if (ruled.filterRules().roundsText()) {
            model.ifPresent(known -> known.scopes().forEach(scope -> findComparisons(scope, alone)));
        }
    }

    private boolean standsInCondition() {
        String mask = text(new Place(label(), "", table -> Optional.empty()), (text, token) -> "");
        return ruled.source
                .probe("SELECT * FROM (SELECT 1" + from() + " WHERE " + mask + " IS NULL LIMIT 0) tried WHERE 1 = 0")
                .problem()
                .isEmpty();
    }

    /** Asks the engine for the type of whatever each parameter is compared with. */
    private void findComparisons(QueryScope scope, TextEdits alone) {
        for (SqlExpression expression : scope.block().expressions()) {
            if (expression instanceof SqlExpression.Comparison test && test.operator() != SqlExpression.Operator.LIKE) {
                for (SqlExpression right : test.right()) {
                    compare(test.left(), right, scope, alone);
                    compare(right, test.left(), scope, alone);
                }
            }
        }
    }

    private void compare(SqlExpression one, SqlExpression other, QueryScope scope, TextEdits alone) {
        if (one instanceof SqlExpression.Row row && other instanceof SqlExpression.Row pair) {
            for (int i = 0; i < Math.min(row.parts().size(), pair.parts().size()); i++) {
                compare(row.parts().get(i), pair.parts().get(i), scope, alone);
            }
        } else if (one instanceof SqlExpression.Constant value
                && sql.at(value.first()).kind() == SqlToken.Kind.PARAMETER) {
            List<String> sources = new ArrayList<>();
            for (QueryScope around : scope.outwards()) {
                for (RowSource source : around.block().from().sources()) {
                    Table table = source instanceof TableReference named && range.contains(named.first())
                            ? tables.get(named)
                            : rule.table();
                    if (table != null && source instanceof TableReference) {
                        sources.add(ruled.catalog.qualify(table) + " " + dialect.quote(source.label()));
                    }
                }
                RuleSource.Probe probe = ruled.source.probe(
                        "SELECT " + alone.text(other.range()) + " FROM " + String.join(", ", sources) + " LIMIT 0");
                if (probe.problem().isEmpty()) {
                    comparedWith.put(value.first(), ValueKind.of(probe.type()));
                    return;
                }
            }
        }
    }

    private boolean isFilter() {
        return rule.entry().isFilter();
    }

    private String from() {
        return " FROM " + ruled.catalog.qualify(rule.table()) + " " + dialect.quote(rule.label());
    }
}

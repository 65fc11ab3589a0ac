package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Routine;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which tables a view or a user's function may read. It errs towards too many. Thread-safe. */
public final class ViewSources {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}_$]+");

    /**
     * @param tables at any depth, views too
     * @param complete false if it may read any other table as well
     */
    public record Sources(Set<Table> tables, boolean complete) {}

    private record Parsed(SqlText sql, StatementModel model) {}

    /** What one definition names itself. */
    private record Definition(Sources sources, Optional<Parsed> parsed) {}

    private final SqlCatalog catalog;
    private final EngineRules engine;
    private final RuleSource source;
    private final Map<Table, Definition> definitions = new ConcurrentHashMap<>();
    private final Map<String, String> functions = new ConcurrentHashMap<>();

    ViewSources(SqlCatalog catalog, EngineRules engine, RuleSource source) {
        this.catalog = catalog;
        this.engine = engine;
        this.source = source;
    }

    /** Those behind a view; none for a table. */
    public Sources of(Table view) {
        return view.derived() ? through(definition(view).sources()) : new Sources(Set.of(), true);
    }

    /** All whose rows the table may show: itself, a view's tables, and their partitions and parents. */
    public Collection<Table> behind(Table table) {
        Sources sources = of(table);
        if (!sources.complete()) {
            return catalog.tables();
        }
        Set<Table> all = new HashSet<>();
        Stream.concat(Stream.of(table), sources.tables().stream())
                .flatMap(one -> catalog.below(one).stream())
                .forEach(one -> all.addAll(catalog.above(one)));
        return all;
    }

    /** What the user's functions among a statement's calls may read, by the words of their text. */
    Sources ofFunctions(StatementModel model) {
        Deque<String> pending = new ArrayDeque<>();
        model.names().calls().stream()
                .map(StatementModel.FunctionName::name)
                .filter(this::isOpaque)
                .forEach(pending::add);
        Set<String> seen = new HashSet<>(pending);
        Set<Table> tables = new HashSet<>();
        boolean complete = true;
        while (!pending.isEmpty()) {
            String name = pending.pop();
            String text = RuledTables.remembered(functions, name, () -> source.functionText(name));
            Set<String> words = words(text);
            complete &= !text.isEmpty() && !words.contains("execute");
            tables.addAll(mentioned(text));
            words.stream().filter(word -> isOpaque(word) && seen.add(word)).forEach(pending::add);
        }
        return through(new Sources(tables, complete));
    }

    /** Whether a view, and each one behind it, shows a table's column only as it is and under its own name. */
    boolean onlyPassesOn(Table view, Table table, String column) {
        return Stream.concat(Stream.of(view), of(view).tables().stream().filter(Table::derived))
                .filter(other -> !other.equals(table))
                .allMatch(other -> definition(other)
                        .parsed()
                        .filter(parsed -> onlyPassesOn(parsed, column) && keepsName(other, parsed, column))
                        .isPresent());
    }

    private static boolean onlyPassesOn(Parsed view, String column) {
        SqlText sql = view.sql();
        List<QueryScope> scopes = view.model().scopes();
        SelectBlock block = scopes.get(0).block();
        if (scopes.size() > 1
                || block.from().natural()
                || !block.from().regular()
                || view.model().references().stream().anyMatch(TableReference::renamesColumns)) {
            return false;
        }
        Set<SqlExpression> passed = block.items().stream()
                .filter(item -> item.alias().isEmpty() || item.alias().equalsIgnoreCase(column))
                .map(SelectBlock.Item::value)
                .collect(Collectors.toSet());
        for (SqlExpression expression : block.expressions()) {
            boolean uses = expression instanceof SqlExpression.Star
                    || (expression instanceof SqlExpression.Name name
                            && ColumnNames.mayMean(sql.at(name.last()).text(), column));
            boolean wholeRow = expression instanceof SqlExpression.Name name
                    && block.from().sources().stream()
                            .anyMatch(source ->
                                    source.label().equals(sql.dialect().key(sql.at(name.last()))));
            boolean changedStar = expression instanceof SqlExpression.Star star
                    && (star.range().isEmpty() || block.from().sources().size() > 1);
            if (wholeRow || changedStar || (uses && !passed.contains(expression))) {
                return false;
            }
        }
        return true;
    }

    /** A view may list names of its own, and an engine renames the second of two columns that have one name. */
    private boolean keepsName(Table view, Parsed parsed, String column) {
        Set<Table> read = definition(view).sources().tables();
        List<String> selected = new ArrayList<>();
        for (SelectBlock.Item item : parsed.model().scopes().get(0).block().items()) {
            if (item.value() instanceof SqlExpression.Star) {
                read.forEach(table -> catalog.columns(table).forEach(own -> selected.add(own.name())));
            } else {
                selected.add(
                        item.value() instanceof SqlExpression.Name name
                                ? parsed.sql().at(name.last()).text()
                                : "");
            }
        }
        List<Table.Column> shown = catalog.columns(view);
        return selected.size() == shown.size()
                && IntStream.range(0, shown.size())
                        .allMatch(i -> !ColumnNames.mayMean(selected.get(i), column)
                                || shown.get(i).name().equalsIgnoreCase(column));
    }

    private Sources through(Sources direct) {
        Set<Table> tables = new HashSet<>(direct.tables());
        Deque<Table> pending = new ArrayDeque<>(tables);
        boolean complete = direct.complete();
        while (!pending.isEmpty()) {
            Table next = pending.pop();
            if (next.derived()) {
                Sources own = definition(next).sources();
                complete &= own.complete();
                own.tables().stream().filter(tables::add).forEach(pending::add);
            }
        }
        return new Sources(tables, complete);
    }

    private Definition definition(Table view) {
        return RuledTables.remembered(definitions, view, () -> {
            if (view.origin() == Table.Origin.STRUCTURE || view.origin() == Table.Origin.SYSTEM) {
                return new Definition(new Sources(Set.of(), true), Optional.empty());
            }
            String text = source.definition(view);
            Optional<Parsed> parsed = parse(text);
            Sources sources = parsed.map(query -> named(query, view))
                    .orElseGet(() -> new Sources(
                            mentioned(text),
                            !text.isEmpty() && words(text).stream().noneMatch(this::isOpaque)));
            return new Definition(sources, parsed);
        });
    }

    private Optional<Parsed> parse(String text) {
        try {
            SqlText whole = SqlLexer.read(text, catalog.dialect(), Set.of());
            // CREATE VIEW name AS comes first on some engines.
            int start = 0;
            while (whole.at(0).is("create")
                    && start < whole.size()
                    && !whole.at(start - 1).is("as")) {
                start++;
            }
            if (start == whole.size()) {
                return Optional.empty();
            }
            SqlText query = whole.from(start);
            return Optional.of(new Parsed(query, source.model(query)));
        } catch (ToolException unreadable) {
            if (unreadable.code() == ErrorCode.DENIED || unreadable.code() == ErrorCode.INVALID_ARGUMENTS) {
                return Optional.empty();
            }
            throw unreadable;
        }
    }

    private Sources named(Parsed query, Table view) {
        SqlText sql = query.sql();
        Set<Table> tables = new HashSet<>();
        for (TableReference reference : query.model().references()) {
            if (reference.binding() != Binding.CTE) {
                List<SqlToken> name = reference.name(sql);
                Optional<Table> found = catalog.resolve(name);
                found.ifPresent(tables::add);
                // A bare name may be looked up from the view's own schema.
                catalog.named(name.get(name.size() - 1).text()).stream()
                        .filter(table -> found.isEmpty()
                                || (name.size() == 1 && table.schema().equals(view.schema())))
                        .forEach(tables::add);
            }
        }
        boolean opaque = query.model().names().calls().stream().anyMatch(call -> isOpaque(call.name()))
                || sql.tokens().stream()
                        .flatMap(token -> catalog.routines(token.lowerText()).stream())
                        .anyMatch(routine ->
                                routine.route() == Routine.Route.OPERATOR || routine.route() == Routine.Route.CAST);
        return new Sources(tables, !opaque);
    }

    /** Whether a function may read tables that its caller does not name. */
    private boolean isOpaque(String function) {
        return engine.readsTablesByValue(function)
                || catalog.routines(function).stream()
                        .anyMatch(routine -> routine.route() == Routine.Route.CALL
                                || (routine.route() == Routine.Route.EXTENSION
                                        && !engine.functions().has(function)));
    }

    private Set<Table> mentioned(String text) {
        String plain = text.replaceAll("([\"'`])\\1", "$1").toLowerCase(Locale.ROOT);
        Set<String> words = words(plain);
        return catalog.tables().stream()
                .filter(table -> table.origin() == Table.Origin.USER || table.origin() == Table.Origin.NEIGHBOUR)
                .filter(table -> {
                    String name = table.name().toLowerCase(Locale.ROOT);
                    return words.contains(name) || (BETWEEN_WORDS.matcher(name).find() && plain.contains(name));
                })
                .collect(Collectors.toSet());
    }

    private static Set<String> words(String text) {
        return BETWEEN_WORDS.splitAsStream(text.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }
}

package dev.tollgate.sql.internal.syntax;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlOutline.Binding;
import dev.tollgate.sql.internal.syntax.SqlOutline.Call;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlOutline.Use;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.ParenthesedStatement;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.TableFunction;
import net.sf.jsqlparser.statement.select.WithItem;
import net.sf.jsqlparser.statement.update.Update;
import org.jspecify.annotations.Nullable;

/** Walks a whole tree, binds table names by scope, and then checks the tree against the tokens. */
final class TreeWalk {
    private static final Pattern PLACEHOLDER = Pattern.compile("n\\d+");

    private final SqlText sql;
    private final SqlSkeleton skeleton;
    private final Deque<Map.Entry<Object, CteScope>> pending = new ArrayDeque<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Table> joinedTargets = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<Reference> references = new ArrayList<>();
    /** Names that a column list may follow, so that they are no calls. */
    private final Set<Integer> declared = new HashSet<>();

    private final Set<Integer> tableFunctions = new HashSet<>();
    private final Set<String> functionSources = new HashSet<>();
    private final Set<String> querySources = new HashSet<>();
    private final boolean mayLoseCtes;
    private int selects;
    private boolean writes;

    TreeWalk(SqlText sql, SqlSkeleton skeleton) {
        this.sql = sql;
        this.skeleton = skeleton;
        this.mayLoseCtes = CteScope.mayBeLostIn(sql);
    }

    SqlOutline outline(Object statement) {
        push(statement, CteScope.EMPTY);
        while (!pending.isEmpty()) {
            Map.Entry<Object, CteScope> next = pending.pop();
            visit(next.getKey(), next.getValue());
        }
        references.sort(Comparator.comparingInt(Reference::first));
        requireNothingMissed();
        skeleton.joinAliases.forEach(alias -> querySources.add(sql.at(alias).lowerText()));
        List<Integer> types = Stream.concat(skeleton.types.stream(), skeleton.possibleTypes.stream())
                .toList();
        return new SqlOutline(references, calls(), types, functionSources, querySources, writes);
    }

    private void push(Object node, CteScope scope) {
        if (seen.add(node)) {
            pending.push(Map.entry(node, scope));
        }
    }

    private void visit(Object node, CteScope outer) {
        CteScope scope = enter(node, outer);
        if (node instanceof Table table) {
            reference(table, scope, joinedTargets.contains(table) ? Use.WRITE_NAMED : Use.READ);
        } else if (node instanceof Column column) {
            seen.add(column.getTable());
        } else if (node instanceof AllTableColumns columns) {
            seen.add(columns.getTable());
        } else if (node instanceof FromItem item) {
            source(item);
        }
        if (node instanceof PlainSelect) {
            selects++;
        }
        ParseTreeNodes.children(node, child -> push(child, scope));
    }

    /** Takes a statement's target and WITH clause, and gives the scope of its other parts. */
    private CteScope enter(Object node, CteScope outer) {
        if (node instanceof Select select) {
            return with(select.getWithItemsList(), outer);
        } else if (node instanceof ParenthesedStatement) {
            // A write in brackets extends the class of the write, but only holds one.
            return outer;
        } else if (node instanceof Insert insert) {
            Alias alias = insert.getTable().getAlias();
            // Engines take a bare word here for syntax, and a bracket after it for something other than columns.
            if (alias != null && !alias.isUseAs()) {
                throw SqlParser.unreadable(sql, token(alias.getName()));
            }
            return target(insert.getTable(), WriteTargets.of(insert), with(insert.getWithItemsList(), outer));
        } else if (node instanceof Update update) {
            joinedTargets.addAll(WriteTargets.joined(update, this::name));
            return target(update.getTable(), Use.WRITE_NAMED, with(update.getWithItemsList(), outer));
        } else if (node instanceof Merge merge) {
            return target(merge.getTable(), WriteTargets.of(merge), with(merge.getWithItemsList(), outer));
        } else if (node instanceof Delete delete) {
            // DELETE a FROM pet a JOIN ...: these only repeat names from the FROM clause.
            seen.add(delete.getTables());
            if (sql.dialect().has(SqlDialect.Trait.MYSQL_TOKENS)) {
                joinedTargets.addAll(WriteTargets.joined(delete, this::name));
            }
            return target(delete.getTable(), Use.WRITE_NAMED, with(delete.getWithItemsList(), outer));
        }
        return outer;
    }

    private CteScope target(Table table, Use use, CteScope scope) {
        writes = true;
        seen.add(table);
        // OR REPLACE sets every column of a row that is in its way.
        boolean replaces = IntStream.range(0, token(table.getName()))
                .anyMatch(i -> sql.at(i).is("or")
                        && sql.at(i + 1).is("replace")
                        && !sql.at(i + 2).is("("));
        reference(table, CteScope.EMPTY, replaces ? Use.WRITE_ANY : use);
        ParseTreeNodes.children(table, child -> push(child, scope));
        return scope;
    }

    private CteScope with(@Nullable List<WithItem<?>> items, CteScope outer) {
        if (items == null || items.isEmpty()) {
            return outer;
        }
        List<String> names = new ArrayList<>();
        boolean recursive = sql.dialect().has(SqlDialect.Trait.SQLITE_TOKENS)
                || sql.dialect().has(SqlDialect.Trait.CAUTIOUS);
        for (WithItem<?> item : items) {
            int name = token(item.getAliasName());
            declared.add(name);
            names.add(sql.dialect().key(sql.at(name)));
            recursive |= item.isRecursive();
        }
        for (int i = 0; i < items.size(); i++) {
            push(items.get(i), new CteScope(outer, names, i, recursive));
        }
        return new CteScope(outer, names, names.size(), recursive);
    }

    private void reference(Table table, CteScope scope, Use use) {
        int last = token(table.getName());
        int first = last - 2 * (table.getNameParts().size() - 1);
        if (sql.endOfName(first) != last
                || sql.at(first - 1).is(".")
                || SqlGrammar.isNeverTable(sql.at(first).word(), sql.dialect())) {
            throw SqlParser.unreadable(sql, first);
        }
        if (use != Use.READ) {
            declared.add(last);
        }
        Alias alias = table.getAlias();
        Binding binding = first == last ? scope.bind(sql.dialect().key(sql.at(last)), sql.dialect()) : Binding.TABLE;
        if (binding == Binding.CTE && mayLoseCtes) {
            binding = Binding.EITHER;
        }
        references.add(new Reference(
                first, last, binding, alias(alias), alias != null && alias.getAliasColumns() != null, use));
    }

    private void source(FromItem item) {
        String alias = alias(item.getAlias());
        if (!(item instanceof TableFunction source)) {
            querySources.add(alias);
            return;
        }
        functionSources.add(alias);
        if (source.getFunction() != null) {
            List<String> parts = source.getFunction().getMultipartName();
            int name = token(parts.get(parts.size() - 1));
            tableFunctions.add(name);
            functionSources.add(sql.at(name).lowerText());
            if (sql.at(name).is("rows") && sql.at(name + 1).is("from")) {
                functionSources.add(sql.at(sql.endOfName(name + 3)).lowerText());
            }
        }
    }

    private String alias(@Nullable Alias alias) {
        if (alias == null) {
            return "";
        }
        int name = token(alias.getName());
        declared.add(name);
        return sql.at(name).lowerText();
    }

    private String name(String placeholder) {
        return sql.at(token(placeholder)).lowerText();
    }

    private int token(@Nullable String placeholder) {
        if (placeholder == null || !PLACEHOLDER.matcher(placeholder).matches()) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "A string or a keyword stands where the name of a table or an alias belongs."
                            + " Write the name as list_tables gives it.");
        }
        return Integer.parseInt(placeholder.substring(1));
    }

    /** The parser keeps some clauses as mere text. A query or a table in one of those would go unchecked. */
    private void requireNothingMissed() {
        if (selects != skeleton.selects) {
            throw new ToolException(
                    ErrorCode.DENIED, "A subquery stands where it cannot be checked. Move it into a WITH clause.");
        }
        Set<Integer> starts = references.stream().map(Reference::first).collect(Collectors.toSet());
        for (int keyword : skeleton.beforeTables) {
            int next = keyword + 1;
            while ((sql.at(next).is("lateral") || sql.at(next).is("only")) && !starts.contains(next)) {
                next++;
            }
            if (!sql.at(next).is("(") && !starts.contains(next) && !tableFunctions.contains(sql.endOfName(next))) {
                throw SqlParser.unreadable(sql, keyword);
            }
        }
    }

    private Set<Integer> typesWithModifiers() {
        Lookaround look = new Lookaround(sql);
        return skeleton.types.stream()
                .map(sql::endOfName)
                .filter(name -> look.holdsModifiers(name + 1))
                .collect(Collectors.toSet());
    }

    /** Taken from the tokens, so that a call is found whatever the parser made of it. */
    private List<Call> calls() {
        Set<Call> calls = new LinkedHashSet<>();
        Set<Integer> types = sql.dialect().has(SqlDialect.Trait.ROW_TYPES) ? typesWithModifiers() : Set.of();
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.isName() && sql.at(i + 1).is("(") && !declared.contains(i)) {
                boolean qualified = sql.at(i - 1).is(".");
                calls.add(new Call(
                        qualified ? sql.at(i - 2).lowerText() : "",
                        token.lowerText(),
                        types.contains(i) || (!qualified && SqlGrammar.isSyntax(token.word())),
                        tableFunctions.contains(i)));
            }
        }
        return List.copyOf(calls);
    }
}

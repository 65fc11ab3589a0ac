package dev.tollgate.sql.internal.statement;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One statement as a tree, which is all that the guard decides from. Places are token indexes, so one model serves every
 * statement that differs only in its literals. Immutable.
 */
public final class StatementModel {
    /**
     * A name that may be a function, in lower case.
     *
     * @param schema empty if none was written
     * @param syntax whether the word is part of SQL itself or a type, unless somebody defined a function of that name
     */
    public record FunctionName(String schema, String name, boolean syntax, boolean inFrom) {}

    /**
     * What the parser found beside the tree.
     *
     * @param references in the order of the text
     * @param types the first token of each type that a value is cast to
     * @param declared the tokens that name a table, a CTE or an alias, and so no column
     * @param functionSources the names, in lower case, under which the results of functions stand in a FROM clause
     * @param querySources the same for subqueries and bracketed joins
     */
    public record Names(
            List<TableReference> references,
            List<FunctionName> calls,
            List<Integer> types,
            Set<Integer> declared,
            Set<String> functionSources,
            Set<String> querySources) {}

    private final SqlCommand command;
    private final Names names;
    private final List<QueryScope> scopes = new ArrayList<>();
    private final List<SqlWrite> writes = new ArrayList<>();
    private final Map<Integer, QueryScope> homes = new HashMap<>();
    private final IdentityHashMap<SelectBlock, QueryScope> scopesByBlock = new IdentityHashMap<>();

    public StatementModel(SqlCommand command, Names names) {
        this.command = command;
        this.names = names;
        enter(command, null, QueryScope.Role.RESULT);
    }

    public SqlCommand command() {
        return command;
    }

    public Names names() {
        return names;
    }

    public List<TableReference> references() {
        return names.references();
    }

    public List<QueryScope> scopes() {
        return Collections.unmodifiableList(scopes);
    }

    /** Those of its CTEs, then its own. */
    public List<SqlWrite> writes() {
        return Collections.unmodifiableList(writes);
    }

    /** The scope in whose FROM clause a table stands. */
    public QueryScope scopeOf(TableReference reference) {
        return requireNonNull(homes.get(reference.first()));
    }

    public QueryScope scopeOf(SelectBlock block) {
        return requireNonNull(scopesByBlock.get(block));
    }

    /** Whether the tree has a place for each table that the parser found. */
    public boolean isWhole() {
        return references().stream().allMatch(reference -> homes.containsKey(reference.first()));
    }

    private void enter(SqlCommand part, @Nullable QueryScope outer, QueryScope.Role role) {
        part.with().forEach(cte -> enter(cte.body(), outer, QueryScope.Role.TABLE));
        if (part instanceof SqlQuery query) {
            query.blocks().forEach(block -> enter(new QueryScope(outer, role, block, query.limited())));
            if (!query.others().isEmpty()) {
                SelectBlock ending = SelectBlock.of(List.of(), FromClause.NONE, Optional.empty(), query.others());
                enter(new QueryScope(outer, role, ending, query.limited()));
            }
        } else if (part instanceof SqlWrite write) {
            writes.add(write);
            enter(new QueryScope(outer, QueryScope.Role.WRITE, write.block(), false));
            if (write instanceof SqlWrite.Insert insert && insert.rows() instanceof SqlWrite.Rows.Selected rows) {
                enter(rows.query(), outer, QueryScope.Role.TABLE);
            }
        }
    }

    private void enter(QueryScope scope) {
        scopes.add(scope);
        scopesByBlock.put(scope.block(), scope);
        for (RowSource source : scope.block().from().sources()) {
            if (source instanceof TableReference table) {
                homes.putIfAbsent(table.first(), scope);
            } else if (source instanceof RowSource.Derived derived) {
                enter(derived.query(), scope, QueryScope.Role.TABLE);
            }
        }
        for (SqlExpression expression : scope.block().expressions()) {
            if (expression instanceof SqlExpression.Subquery subquery) {
                enter(subquery.query(), scope, QueryScope.Role.VALUE);
            }
        }
    }
}

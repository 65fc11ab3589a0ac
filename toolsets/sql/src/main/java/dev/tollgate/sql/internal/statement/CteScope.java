package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The CTEs of one WITH clause as seen from one place.
 *
 * @param defined how many of the names are complete here; fewer than all inside one of the definitions
 * @param recursive whether the other names may be visible too
 */
public record CteScope(@Nullable CteScope outer, List<String> names, int defined, boolean recursive) {
    public static final CteScope EMPTY = new CteScope(null, List.of(), 0, false);

    private static final Set<String> BEFORE_OPERAND = Set.of(")", "union", "except", "intersect", "all", "distinct");

    /**
     * MySQL keeps one WITH for a query and its operands in brackets, as in {@code WITH a AS (...) (WITH b ...)}. It drops
     * the others without an error, and their names then mean tables.
     */
    public static boolean mayBeLostIn(SqlText sql) {
        for (int i = 0; sql.dialect().has(Feature.CTES_MAY_BE_LOST) && i < sql.size(); i++) {
            int before = i - 1;
            while (sql.at(i).is("with") && sql.at(before).is("(")) {
                before--;
            }
            if (before < i - 1 && BEFORE_OPERAND.contains(sql.at(before).word())) {
                return true;
            }
        }
        return false;
    }

    /** Binds a name without a schema, given as its {@link SqlDialect#key}. */
    public Binding bind(String name, SqlDialect dialect) {
        // MariaDB hides outer CTEs from the definitions of some inner ones.
        boolean doubtful = dialect.has(Feature.UNKNOWN_CTE_SCOPES);
        Binding found = Binding.TABLE;
        for (CteScope scope = this; scope != null; scope = scope.outer) {
            for (int i = 0; i < scope.names.size(); i++) {
                String candidate = scope.names.get(i);
                if (i < scope.defined && !doubtful && candidate.equals(name)) {
                    return Binding.CTE;
                }
                boolean similar = candidate.equals(name)
                        || (dialect.syntax().folding() == SqlSyntax.Folding.EXACT && candidate.equalsIgnoreCase(name));
                if (similar && (i < scope.defined || scope.recursive)) {
                    found = Binding.EITHER;
                }
            }
            doubtful |= scope.defined < scope.names.size() && dialect.has(Feature.CTES_MAY_BE_LOST);
        }
        return found;
    }
}

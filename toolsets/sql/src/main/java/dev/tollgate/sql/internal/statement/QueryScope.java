package dev.tollgate.sql.internal.statement;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block in its place in the statement. Two are equal only if they are the same. */
public final class QueryScope {
    /** What becomes of the block's rows. */
    public enum Role {
        RESULT,
        /** They are a value or a test in another block's expression. */
        VALUE,
        /** Another block, or an INSERT, reads them. */
        TABLE,
        /** They are the rows that a write changes. */
        WRITE
    }

    private final @Nullable QueryScope outer;
    private final Role role;
    private final SelectBlock block;
    private final boolean limited;

    QueryScope(@Nullable QueryScope outer, Role role, SelectBlock block, boolean limited) {
        this.outer = outer;
        this.role = role;
        this.block = block;
        this.limited = limited;
    }

    public Role role() {
        return role;
    }

    public SelectBlock block() {
        return block;
    }

    /** Whether its query has a limit. */
    public boolean isLimited() {
        return limited;
    }

    /** This scope, then each one around it. A name here can belong to no other. */
    public List<QueryScope> outwards() {
        List<QueryScope> scopes = new ArrayList<>();
        for (QueryScope scope = this; scope != null; scope = scope.outer) {
            scopes.add(scope);
        }
        return scopes;
    }
}

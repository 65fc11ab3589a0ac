package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.MarkedSql;
import dev.tollgate.sql.internal.guard.StatementRewrite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A statement as one caller may run it.
 *
 * @param sql without its EXPLAIN
 * @param session the settings of its transaction, the role among them
 * @param limited whether the caller has only part of what it reads, so that plans and details are withheld
 * @param filters empty if no filter or mask of any table binds the caller
 * @param hints by target, where its changes are expected
 * @param upsert what becomes of another caller's row that is in an upsert's way
 * @param masked the masked columns that it sets
 * @param warnings for the answer
 */
public record CallerStatement(
        BoundStatement bound,
        MarkedSql sql,
        Map<String, String> session,
        boolean limited,
        Optional<CallerFilters> filters,
        Map<Table, WriteHint> hints,
        Upsert upsert,
        MaskedColumns masked,
        List<String> warnings) {
    /** @param rows how many rows it writes unless it skips another caller's; -1 if that cannot be known */
    public record Upsert(Refusal refusal, long rows) {
        /** What the statement was made to do on such a row. */
        public enum Refusal {
            SKIP,
            /** It fails with a number that is out of range. */
            OVERFLOW,
            /** It fails in any way, perhaps quoting that row. */
            ANY_FAILURE
        }

        public static final Upsert NONE = new Upsert(Refusal.SKIP, -1);
    }

    /** @param guarded those for which the statement was made to overflow rather than store a doubtful value */
    public record MaskedColumns(List<String> all, List<String> guarded) {
        public static final MaskedColumns NONE = new MaskedColumns(List.of(), List.of());
    }

    /** For a caller whom no rule by caller binds. */
    public static CallerStatement of(BoundStatement bound) {
        return of(bound, StatementRewrite.of(bound));
    }

    public static CallerStatement of(BoundStatement bound, MarkedSql sql) {
        return new CallerStatement(
                bound, sql, Map.of(), false, Optional.empty(), Map.of(), Upsert.NONE, MaskedColumns.NONE, List.of());
    }

    /** The statement's own parameters, and those that the filters brought. */
    public Map<String, Object> values(Map<String, Object> given) {
        Map<String, Object> all = new HashMap<>(given);
        filters.ifPresent(own -> all.putAll(own.values()));
        return all;
    }
}

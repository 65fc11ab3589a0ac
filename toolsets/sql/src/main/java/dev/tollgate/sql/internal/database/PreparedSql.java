package dev.tollgate.sql.internal.database;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.WritePreview;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.StatementRewrite;
import dev.tollgate.sql.internal.guard.caller.CallerRewrite;
import dev.tollgate.sql.internal.guard.caller.CallerStatement;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.StartOver;
import dev.tollgate.sql.internal.preview.WritePreviewer;
import dev.tollgate.sql.internal.run.StatementCall;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A statement that the guard has accepted for one caller, against one reading of the catalog. Its facts, its preview and
 * its run all come from that. If a table turns out to have changed, it is checked anew, and goes on only if its facts are
 * still those that the gate was given. Thread-safe.
 */
public final class PreparedSql {
    private static final int MOST_RENEWALS = 3;

    private record Checked(CatalogSnapshot snapshot, BoundStatement bound) {}

    private final Database database;
    private final Function<CatalogSnapshot, BoundStatement> check;
    private final @Nullable Principal caller;
    private Checked checked;
    private @Nullable CallerStatement rewritten;
    private Map<String, Object> rewrittenFor = Map.of();
    private @Nullable List<String> sources;

    /** @throws ToolException if the guard refuses the statement */
    PreparedSql(
            Database database,
            CatalogSnapshot snapshot,
            Function<CatalogSnapshot, BoundStatement> check,
            @Nullable Principal caller) {
        this.database = database;
        this.check = check;
        this.caller = caller;
        this.checked = new Checked(snapshot, check.apply(snapshot));
    }

    public synchronized List<Table> touched() {
        return checked.bound().touched();
    }

    /** What rules see as {@code tables}. */
    public synchronized List<String> tables() {
        return checked.snapshot().names(touched());
    }

    /** What rules see as {@code sources}. */
    public synchronized List<String> sources() {
        if (sources == null) {
            sources = checked.snapshot().sources(touched());
        }
        return sources;
    }

    /** Its tables as a query would write them. */
    public synchronized List<String> spelledTables() {
        return touched().stream()
                .map(checked.snapshot().access.catalog()::spell)
                .toList();
    }

    public synchronized boolean writes() {
        return checked.bound().writes();
    }

    /** The text without any caller's filters and masks. */
    public synchronized String plainText() {
        return StatementRewrite.of(checked.bound()).text();
    }

    /**
     * Runs it within the limits, and gives the JSON answer.
     *
     * @param given the values of its parameters
     * @param namesTables whether the answer and its errors may speak of its tables' columns and warnings
     */
    public ToolResult run(Map<String, Object> given, boolean namesTables, @Nullable ToolContext context) {
        database.warmUp.giveWay();
        return renewing(() -> database.runner.run(call(given, namesTables, context)));
    }

    /** Has the engine plan it without running it, and gives the lines of the plan. */
    public List<String> plan(Map<String, Object> given, boolean namesTables, @Nullable ToolContext context) {
        return renewing(() -> database.runner.plan(call(given, namesTables, context)));
    }

    /** @param argument the one that holds the statement, or empty */
    public WritePreview preview(Map<String, Object> given, String argument) {
        BoundStatement write = renewing(() -> {
            StatementCall call = call(given, true, null);
            requireCurrent(call.schemaIsCurrent());
            return call.statement().bound();
        });
        return new WritePreviewer(database.link, database.runner, sql -> read(sql, given))
                .preview(write, argument, database.target.config().maxRowsAffected());
    }

    /** A read for the same caller, against the same catalog. */
    private StatementCall read(String sql, Map<String, Object> given) {
        CatalogSnapshot snapshot = current().snapshot();
        SqlRequest request =
                SqlRequest.of(SqlLexer.read(sql, snapshot.access.catalog().dialect(), given.keySet()));
        BoundStatement bound = database.guard(snapshot, caller).check(request, database.model(request), false);
        try {
            return new StatementCall(
                    rewrite(new Checked(snapshot, bound), given),
                    given,
                    bound.touched(),
                    currency(new Checked(snapshot, bound)),
                    null);
        } catch (ConfigException e) {
            throw Database.brokenRule(e);
        }
    }

    StatementCall call(Map<String, Object> given, boolean namesTables, @Nullable ToolContext context) {
        Checked now = current();
        return new StatementCall(
                statement(given), given, namesTables ? now.bound().touched() : List.of(), currency(now), context);
    }

    private synchronized Checked current() {
        return checked;
    }

    /** Rules by caller are applied only now, so that a call's facts can be had without the caller's claims. */
    private synchronized CallerStatement statement(Map<String, Object> given) {
        try {
            if (rewritten == null || !given.equals(rewrittenFor)) {
                rewritten = rewrite(checked, given);
                rewrittenFor = given;
            }
            return rewritten;
        } catch (ToolException refusal) {
            requireCurrent(currency(checked));
            throw refusal;
        }
    }

    private CallerStatement rewrite(Checked now, Map<String, Object> given) {
        return caller == null || database.target.callerRules().isEmpty()
                ? CallerStatement.of(now.bound())
                : CallerRewrite.apply(now.snapshot().ruled(), caller, now.bound(), given);
    }

    private synchronized Optional<ConnectionWork<Boolean>> currency(Checked now) {
        return caller == null
                ? Optional.empty()
                : now.snapshot().currency(now.bound().touched(), sources != null);
    }

    private void requireCurrent(Optional<ConnectionWork<Boolean>> currency) {
        if (currency.isPresent() && !database.link.aside(() -> database.link.read(currency.get()))) {
            throw new StartOver(StartOver.Reason.SCHEMA_CHANGED);
        }
    }

    private <T> T renewing(Supplier<T> work) {
        for (int renewals = 0; ; renewals++) {
            try {
                return work.get();
            } catch (ConfigException e) {
                // The table may have been corrected a moment ago.
                if (renewals > 0) {
                    throw Database.brokenRule(e);
                }
            } catch (StartOver changed) {
                if (renewals == MOST_RENEWALS) {
                    throw schemaChanged();
                }
            }
            renew();
        }
    }

    private synchronized void renew() {
        CatalogSnapshot snapshot = database.catalogs.get(Duration.ZERO);
        BoundStatement bound = check.apply(snapshot);
        boolean sameFacts = snapshot.names(bound.touched()).equals(tables())
                && (sources == null || snapshot.sources(bound.touched()).equals(sources));
        if (!sameFacts) {
            throw schemaChanged();
        }
        checked = new Checked(snapshot, bound);
        rewritten = null;
    }

    private static ToolException schemaChanged() {
        return new ToolException(
                ErrorCode.UNAVAILABLE,
                "A table or view changed while this call was checked, so the call changed nothing. Send it again.");
    }
}

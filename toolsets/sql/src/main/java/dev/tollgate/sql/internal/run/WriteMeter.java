package dev.tollgate.sql.internal.run;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.caller.WriteHint;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StartOver;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.ownership.OwnRowsCheck;
import dev.tollgate.sql.internal.ownership.OwnershipProof;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes the outcome of one try of a write. It keeps the transaction from committing more rows than the limit, by the
 * engine's own counts, or any change that the {@link OwnRowsCheck} does not confirm.
 */
final class WriteMeter implements StatementJob.Receiver {
    private final SqlEngine engine;
    private final StatementCall call;
    private final BoundStatement statement;
    private final SqlAnswer answer;
    private final @Nullable Integer limit;
    private final boolean thorough;
    private final Optional<OwnRowsCheck> check;

    private OptionalLong tallyBefore = OptionalLong.empty();
    private EngineWrites.RowCount counter = reported -> reported;
    private OwnershipProof.Reported reported = new OwnershipProof.Reported(-1, false);
    private long changed = -1;

    WriteMeter(SqlEngine engine, StatementCall call, SqlAnswer answer, @Nullable Integer limit, boolean thorough) {
        this.engine = engine;
        this.call = call;
        this.statement = call.statement().bound();
        this.answer = answer;
        this.limit = limit;
        this.thorough = thorough;
        this.check = call.statement()
                .filters()
                .flatMap(filters -> engine.writes()
                        .ownership()
                        .map(rules -> new OwnRowsCheck(
                                filters, rules, call.statement().hints(), thorough)))
                .filter(own -> !own.targets().isEmpty());
    }

    /** -1 if the engine does not tell. */
    long changed() {
        return changed;
    }

    @Override
    public StatementJob.Isolation isolation() {
        return check.map(own ->
                        own.followsKeys() ? StatementJob.Isolation.SNAPSHOT_WITH_KEYS : StatementJob.Isolation.SNAPSHOT)
                .orElse(StatementJob.Isolation.USUAL);
    }

    @Override
    public void before(JobTransaction transaction) throws SQLException {
        Map<Table, WriteHint> targets = check.map(OwnRowsCheck::targets).orElse(Map.of());
        Set<Table> unchecked = new HashSet<>();
        for (Table table : limit == null ? targets.keySet() : statement.targets()) {
            String reason = engine.catalog().whyNoRollback(transaction.connection(), table);
            if (!reason.isEmpty()
                    && limit == null
                    && requireNonNull(targets.get(table)).keepsOwners()
                    && engine.catalog()
                            .writeEffects(transaction.connection(), table)
                            .isEmpty()) {
                // No check could undo it, and its condition alone keeps it to the caller's rows.
                unchecked.add(table);
            } else if (!reason.isEmpty()) {
                throw refusal("Table " + statement.access().catalog().spell(table) + " " + reason
                        + ", so a write that goes too far could not be rolled back. Ask the operator.");
            }
        }
        if (check.isPresent()) {
            check.get().begin(transaction, call.given(), unchecked);
        }
        if (escapesTheCount()) {
            tallyBefore = engine.writes().changesSoFar(transaction);
            if (limit != null && tallyBefore.isEmpty()) {
                throw refusal("This database does not count the rows that a CTE changes. Send each write by itself.");
            }
        } else if (statement.model().command() instanceof SqlWrite.Insert insert
                && !insert.assignments().isEmpty()) {
            counter = engine.writes().countUpsert(transaction);
        }
    }

    /** An engine counts only the main statement's rows. */
    private boolean escapesTheCount() {
        return statement.model().writes().size() != 1
                || !(statement.model().command() instanceof SqlWrite)
                || !statement.targets().stream().allMatch(engine.writes()::countsWritesTo);
    }

    @Override
    public boolean rows(ResultSet result) throws SQLException {
        List<SqlAnswer.Column> columns = engine.describe(result);
        long count =
                answer.fill(result, call.statement().limited() ? StatementRunner.withPlainLabels(columns) : columns);
        while (answer.isTruncated() && result.next()) {
            count++;
        }
        if (statement.model().command() instanceof SqlWrite) {
            answer.affected(count);
            reported = new OwnershipProof.Reported(count, true);
        }
        return false;
    }

    @Override
    public void count(long affected) {
        answer.affected(affected);
        reported = new OwnershipProof.Reported(affected, false);
    }

    @Override
    public void after(JobTransaction transaction) throws SQLException {
        changed = counter.rows(reported.rows());
        if (tallyBefore.isPresent()) {
            changed = Math.max(
                    changed, engine.writes().changesSoFar(transaction).orElseThrow() - tallyBefore.getAsLong());
        }
        OwnershipProof.Finding finding =
                check.isPresent() ? check.get().finish(transaction, reported) : OwnershipProof.Finding.CONFIRMED;
        call.requireCurrentSchema(transaction.connection());
        if (limit != null && (changed < 0 || changed > limit)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    String.format(
                            Locale.ROOT,
                            "The statement changes %s rows, and max_rows_affected is %,d. It was rolled back, so nothing"
                                    + " changed. Check its WHERE, or ask the operator for a higher limit.",
                            changed < 0 ? "an unknown number of" : String.format(Locale.ROOT, "%,d", changed),
                            limit));
        } else if (reported.rows() < call.statement().upsert().rows()) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "The upsert met a row that is not this caller's, gave one key twice, or had a row skipped by a trigger. It was rolled back, so nothing changed. Use another key.");
        } else if (finding == OwnershipProof.Finding.UNPROVEN && !thorough) {
            throw new StartOver(StartOver.Reason.UNPROVEN);
        } else if (finding != OwnershipProof.Finding.CONFIRMED) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "The statement would change or leave a row that is not this caller's, itself or by a cascading key or a trigger. It was rolled back, so nothing changed.");
        }
    }

    private ToolException refusal(String reason) {
        return new ToolException(
                ErrorCode.DENIED,
                "Not run, as " + (limit == null ? "the row filter" : "max_rows_affected (" + limit + ")")
                        + " could not be kept. " + reason);
    }
}

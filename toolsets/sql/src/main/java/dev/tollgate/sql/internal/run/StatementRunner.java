package dev.tollgate.sql.internal.run;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.guard.caller.CallerStatement;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StartOver;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import dev.tollgate.sql.internal.result.AnswerLimits;
import dev.tollgate.sql.internal.result.SqlAnswer;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs checked statements within the limits of rows, bytes and time. Nothing that a statement gave, not even its error,
 * leaves here before its tables are known to be those that it was checked against: else {@link StartOver} is thrown.
 * Thread-safe.
 */
public final class StatementRunner {
    private static final int PLAN_LINES = 200;
    private static final int PLAN_LINE_LENGTH = 1000;
    private static final int MOST_CONFLICTS = 100;
    private static final Pattern REWRITTEN_LABEL = Pattern.compile("(?is)\\b(FROM|JOIN|IN)\\b.*\\(SELECT ");

    private final DatabaseLink link;
    private final SqlEngine engine;
    private final DatabaseTarget target;
    private final FailureMessages failures;

    public StatementRunner(DatabaseLink link, DatabaseTarget target) {
        this.link = link;
        this.engine = link.engine;
        this.target = target;
        this.failures = new FailureMessages(link);
    }

    /** An answer within the caller's limits, with the warnings of its tables. */
    public SqlAnswer answer(List<Table> tables, List<String> more, @Nullable ToolContext context) {
        boolean vague = target.rules().byCaller();
        for (Table table : tables) {
            if (table.kind().equals(Table.UNREADABLE)) {
                throw new ToolException(ErrorCode.TOOL_FAILED, vague ? Table.VAGUE_WARNING : table.warning());
            }
        }
        Stream<String> warnings = tables.stream()
                .map(Table::warning)
                .filter(text -> !text.isEmpty())
                .map(text -> vague ? Table.VAGUE_WARNING : text);
        return new SqlAnswer(
                limits(context),
                Stream.concat(warnings, more.stream()).distinct().toList());
    }

    public ToolResult run(StatementCall call) {
        CallerStatement statement = call.statement();
        int rows = limits(call.context()).rows() + 1;
        RowLimit text = RowLimit.of(statement, rows, engine);
        try {
            if (statement.bound().writes()) {
                return write(call, text, rows);
            }
            SqlAnswer answer = answer(call.told(), statement.warnings(), call.context());
            read(call, text, StatementJob.Mode.READ, rows, result -> {
                answer.fill(
                        result,
                        statement.limited() ? withPlainLabels(engine.describe(result)) : engine.describe(result));
                return answer.isTruncated();
            });
            return ToolResult.json(answer.json());
        } catch (SQLException e) {
            throw failures.of(e, call);
        }
    }

    /** Has the engine plan a statement without running it, and gives the lines of the plan. */
    public List<String> plan(StatementCall call) {
        CallerStatement statement = call.statement();
        String sql = statement.sql().text();
        List<String> lines = new ArrayList<>();
        StatementJob.Receiver receiver = result -> {
            lines.clear();
            while (lines.size() < PLAN_LINES && result.next()) {
                engine.planText(result)
                        .lines()
                        .limit(PLAN_LINES)
                        .forEach(line -> lines.add(line.substring(0, Math.min(line.length(), PLAN_LINE_LENGTH))));
            }
            return false;
        };
        try {
            if (engine.explain().isEmpty()) {
                prepare(sql, false);
                return lines;
            }
            try {
                StatementJob.Mode mode =
                        statement.bound().writes() ? StatementJob.Mode.REHEARSE : StatementJob.Mode.READ;
                read(call, new RowLimit(engine.explain() + sql, false), mode, PLAN_LINES, receiver);
            } catch (SQLException e) {
                if (engine.classify(e) != SqlEngine.Failure.PLAN_WITHHELD) {
                    throw e;
                }
                prepare(sql, true);
                return List.of(FailureMessages.NO_PLAN);
            }
        } catch (SQLException e) {
            throw failures.of(e, call);
        }
        return statement.limited()
                ? List.of("The plan is withheld, as it tells of rows and values that are not this caller's.")
                : lines;
    }

    /** For a read that may be done without: nothing if it fails, if its tables have changed, or if it is late. */
    public <T> Optional<T> glance(StatementCall call, int rows, Duration time, JdbcRows.Reader<T> reader) {
        List<T> values = new CopyOnWriteArrayList<>();
        RowLimit text = RowLimit.of(call.statement(), rows, engine);
        StatementStopper stopper = new StatementStopper(link.timer);
        StatementJob job = new StatementJob(
                text.sql(),
                call.values(),
                call.statement().session(),
                StatementJob.Mode.READ,
                rows,
                text.bounded(),
                false,
                time,
                stopper,
                result -> values.add(reader.read(result)));
        return link.within(time, stopper, connection -> {
                    engine.run(connection, job);
                    call.requireCurrentSchema(connection);
                    return values;
                })
                .flatMap(read -> read.stream().findFirst());
    }

    /** A write is tried again only after it was rolled back on purpose, or by the database. */
    private ToolResult write(StatementCall call, RowLimit text, int rows) throws SQLException {
        boolean thorough = false;
        int conflicts = 0;
        while (true) {
            SqlAnswer answer = answer(call.told(), call.statement().warnings(), call.context());
            WriteMeter meter =
                    new WriteMeter(engine, call, answer, target.config().maxRowsAffected(), thorough);
            try {
                execute(call, text, StatementJob.Mode.WRITE, rows, false, meter);
                ToolResult result = ToolResult.json(answer.json());
                return meter.changed() >= 0 ? result.withMeta(ResultKeys.ROWS_AFFECTED, meter.changed()) : result;
            } catch (StartOver again) {
                if (again.reason() != StartOver.Reason.UNPROVEN) {
                    throw again;
                }
                thorough = true;
            } catch (SQLException e) {
                // Only our snapshot makes a write meet another that it would otherwise have waited for.
                if (meter.isolation() == StatementJob.Isolation.USUAL
                        || engine.classify(e) != SqlEngine.Failure.CONFLICT
                        || ++conflicts > MOST_CONFLICTS) {
                    requireCurrentSchema(call, e);
                    throw e;
                }
                LockSupport.parkNanos(
                        ThreadLocalRandom.current().nextLong(TimeUnit.MILLISECONDS.toNanos(2L * conflicts)));
            }
        }
    }

    /** A read is safe to repeat: on a new connection, or a row at a time if its rows are huge. */
    private void read(
            StatementCall call, RowLimit text, StatementJob.Mode mode, int rows, StatementJob.Receiver receiver)
            throws SQLException {
        boolean singly = false;
        for (int attempt = 1; ; attempt++) {
            try {
                execute(call, text, mode, rows, singly, receiver);
                requireCurrentSchema(call);
                return;
            } catch (SQLException e) {
                SqlEngine.Failure failure = engine.classify(e);
                boolean again =
                        failure == SqlEngine.Failure.OVERFLOW ? !singly : failure == SqlEngine.Failure.DISCONNECTED;
                if (!again || attempt > target.connections() + 1) {
                    requireCurrentSchema(call, e);
                    throw e;
                }
                singly |= failure == SqlEngine.Failure.OVERFLOW;
            }
        }
    }

    private void execute(
            StatementCall call,
            RowLimit text,
            StatementJob.Mode mode,
            int rows,
            boolean singly,
            StatementJob.Receiver receiver)
            throws SQLException {
        StatementStopper stopper = new StatementStopper(link.timer);
        Duration timeout = call.context() == null
                ? target.config().deadline()
                : call.context().remaining();
        StatementJob job = new StatementJob(
                text.sql(),
                call.values(),
                call.statement().session(),
                mode,
                rows,
                text.bounded(),
                singly,
                timeout,
                stopper,
                receiver);
        stoppable(call, stopper, mode != StatementJob.Mode.WRITE, connection -> engine.run(connection, job));
    }

    private void requireCurrentSchema(StatementCall call, SQLException failure) throws SQLException {
        if (engine.classify(failure) != SqlEngine.Failure.DISCONNECTED) {
            requireCurrentSchema(call);
        }
    }

    private void requireCurrentSchema(StatementCall call) throws SQLException {
        if (call.schemaIsCurrent().isPresent()) {
            stoppable(call, new StatementStopper(link.timer), true, call::requireCurrentSchema);
        }
    }

    private void stoppable(StatementCall call, StatementStopper stopper, boolean repeatable, JdbcRows.Step work)
            throws SQLException {
        ToolContext context = call.context();
        try (ToolContext.Registration registration = context == null ? () -> {} : context.onCancel(stopper::stop)) {
            link.use(
                    connection -> {
                        work.run(connection);
                        return true;
                    },
                    stopper,
                    repeatable);
        } catch (SQLException e) {
            if (!stopper.isStopped()) {
                throw e;
            }
            boolean late = context != null && context.remaining().toMillis() <= 0;
            throw new ToolException(
                    late ? ErrorCode.TIMEOUT : ErrorCode.CANCELLED,
                    late ? "The statement ran out of time and was stopped. Narrow it." : "The statement was stopped.");
        }
    }

    /** @param describe whether to ask for the columns, which makes a lazy driver send the statement */
    private void prepare(String sql, boolean describe) throws SQLException {
        link.use(
                connection -> {
                    try (PreparedStatement prepared = connection.prepareStatement(sql)) {
                        return describe && prepared.getMetaData() != null;
                    }
                },
                new StatementStopper(link.timer),
                false);
    }

    private AnswerLimits limits(@Nullable ToolContext context) {
        return target.config()
                .limits(context != null && context.call().parentId().isPresent());
    }

    /** Most engines label a subquery with its text, which now holds the filters and masks. */
    static List<SqlAnswer.Column> withPlainLabels(List<SqlAnswer.Column> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> REWRITTEN_LABEL.matcher(columns.get(i).name()).find()
                        ? columns.get(i).named("column_" + (i + 1))
                        : columns.get(i))
                .toList();
    }
}

package dev.tollgate.sql.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.StatementJob;
import dev.tollgate.sql.internal.engine.StatementStopper;
import dev.tollgate.sql.internal.guard.CheckedStatement;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.result.AnswerLimits;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs checked statements within the limits of rows, bytes and time. Thread-safe. */
final class StatementRunner {
    private static final int PLAN_LINES = 200;
    private static final int PLAN_LINE_LENGTH = 1000;
    private static final Pattern CONSTRAINT = Pattern.compile("Constraint Error|[A-Z ]+ constraint failed");
    private static final Pattern REWRITTEN_LABEL = Pattern.compile("(?is)\\b(FROM|JOIN|IN)\\b.*\\(SELECT ");
    private static final Pattern CONSTRAINT_KIND =
            Pattern.compile("(?i)not.null|cannot be null|unique|duplicate|foreign key|check constraint");
    private static final Pattern ROW_ID = Pattern.compile("(?i)\\b(_?rowid_?|oid|ctid|tableoid)\\b");
    private static final String NO_KEY = "A table with denied columns keeps its primary key and row id only in a query"
            + " that names each column which it uses, by its own name. One with a row filter or a mask has no row id.";
    private static final String NO_PLAN =
            "There is no plan, as the database user may not look into a view that the statement uses.";
    /** Where the engine offers columns of its own choice. */
    private static final Pattern HINT =
            Pattern.compile("(?is)\\s*(Perhaps you meant|Candidate bindings|Did you mean).*");

    private final DatabaseLink link;
    private final SqlEngine engine;
    private final DatabaseTarget target;

    StatementRunner(DatabaseLink link, DatabaseTarget target) {
        this.link = link;
        this.engine = link.engine;
        this.target = target;
    }

    ToolResult run(
            CheckedStatement statement,
            Map<String, Object> parameters,
            Supplier<VisibleCatalog> access,
            @Nullable ToolContext context) {
        AnswerLimits limits = target.config()
                .limits(context != null && context.call().parentId().isPresent());
        boolean vague = !target.rules().byCaller().isEmpty();
        List<String> warnings = statement.tables().stream()
                .map(Table::warning)
                .filter(text -> !text.isEmpty())
                .map(text -> vague ? Table.VAGUE_WARNING : text)
                .distinct()
                .toList();
        for (Table table : statement.tables()) {
            if (table.kind().equals(Table.UNREADABLE)) {
                throw new ToolException(ErrorCode.TOOL_FAILED, vague ? Table.VAGUE_WARNING : table.warning());
            }
        }
        if (statement.sql().isEmpty()) {
            return ToolResult.json(ShowAnswer.of(
                    statement,
                    access.get(),
                    table -> link.read(connection -> engine.details(connection, table)),
                    limits,
                    warnings));
        }
        SqlAnswer answer = new SqlAnswer(limits, warnings);
        StatementJob.Receiver receiver = statement.writes()
                ? new WriteMeter(
                        engine,
                        access.get().catalog(),
                        statement,
                        answer,
                        target.config().maxRowsAffected())
                : result -> {
                    answer.fill(
                            result,
                            statement.caller().limited()
                                    ? withPlainLabels(engine.describe(result))
                                    : engine.describe(result));
                    return answer.isTruncated();
                };
        int rows = limits.rows() + 1;
        RowLimit limit = engine.hasLimit() ? RowLimit.of(statement, rows) : new RowLimit(statement.sql(), false);
        execute(
                statement,
                limit,
                statement.writes() ? StatementJob.Mode.WRITE : StatementJob.Mode.READ,
                rows,
                receiver,
                parameters,
                access,
                context);
        ToolResult result = ToolResult.json(answer.json());
        return receiver instanceof WriteMeter meter && meter.changed() >= 0
                ? result.withMeta(ResultKeys.ROWS_AFFECTED, meter.changed())
                : result;
    }

    /** Most engines label a subquery with its text, which now holds the filters and masks. */
    private static List<SqlAnswer.Column> withPlainLabels(List<SqlAnswer.Column> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> REWRITTEN_LABEL.matcher(columns.get(i).name()).find()
                        ? columns.get(i).named("column_" + (i + 1))
                        : columns.get(i))
                .toList();
    }

    List<String> plan(
            CheckedStatement statement,
            Map<String, Object> parameters,
            Supplier<VisibleCatalog> access,
            @Nullable ToolContext context) {
        List<String> lines = new ArrayList<>();
        String sql = statement.sql().substring(statement.request().explain().length());
        if (sql.isEmpty()) {
            return lines;
        }
        if (engine.explain().isEmpty()) {
            prepare(sql, false, statement, access);
            return lines;
        }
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
        StatementJob.Mode mode = statement.writes() ? StatementJob.Mode.REHEARSE : StatementJob.Mode.READ;
        try {
            execute(
                    statement,
                    new RowLimit(engine.explain() + sql, false),
                    mode,
                    PLAN_LINES,
                    receiver,
                    parameters,
                    access,
                    context);
        } catch (ToolException e) {
            if (!NO_PLAN.equals(e.getMessage())) {
                throw e;
            }
            prepare(sql, true, statement, access);
            return List.of(NO_PLAN);
        }
        return statement.caller().limited()
                ? List.of("The plan is withheld, as it tells of rows and values that are not this caller's.")
                : lines;
    }

    /** @param describe whether to ask for the columns, which makes a lazy driver send the statement */
    private void prepare(String sql, boolean describe, CheckedStatement statement, Supplier<VisibleCatalog> access) {
        try {
            link.use(
                    connection -> {
                        try (PreparedStatement prepared = connection.prepareStatement(sql)) {
                            return describe && prepared.getMetaData() != null;
                        }
                    },
                    new StatementStopper(link.timer),
                    false);
        } catch (SQLException e) {
            throw failure(e, statement, access);
        }
    }

    private void execute(
            CheckedStatement statement,
            RowLimit text,
            StatementJob.Mode mode,
            int rows,
            StatementJob.Receiver receiver,
            Map<String, Object> parameters,
            Supplier<VisibleCatalog> access,
            @Nullable ToolContext context) {
        List<Object> values = statement.values(parameters);
        boolean singly = false;
        for (int attempt = 1; ; attempt++) {
            StatementStopper stopper = new StatementStopper(link.timer);
            Duration timeout = context == null ? target.config().deadline() : context.remaining();
            StatementJob job = new StatementJob(
                    text.sql(),
                    values,
                    statement.caller().session(),
                    mode,
                    rows,
                    text.bounded(),
                    singly,
                    timeout,
                    stopper,
                    receiver);
            try (ToolContext.Registration registration = context == null ? () -> {} : context.onCancel(stopper::stop)) {
                link.use(
                        connection -> {
                            engine.run(connection, job);
                            return job;
                        },
                        stopper,
                        mode != StatementJob.Mode.WRITE);
                return;
            } catch (SQLException e) {
                if (stopper.isStopped()) {
                    boolean late = context != null && context.remaining().toMillis() <= 0;
                    throw new ToolException(
                            late ? ErrorCode.TIMEOUT : ErrorCode.CANCELLED,
                            late
                                    ? "The statement ran out of time and was stopped. Narrow it."
                                    : "The statement was stopped.");
                }
                // A read is safe to repeat: on a new connection, or a row at a time if its rows are huge.
                boolean overflow = engine.isOverflow(e);
                if (mode == StatementJob.Mode.WRITE
                        || attempt > target.connections() + 1
                        || (overflow ? singly : !engine.isDisconnection(e))) {
                    throw failure(e, statement, access);
                }
                singly |= overflow;
            }
        }
    }

    private ToolException failure(SQLException failure, CheckedStatement statement, Supplier<VisibleCatalog> access) {
        if (engine.isOverflow(failure)) {
            return new ToolException(
                    ErrorCode.RESULT_TOO_LARGE, "The rows are larger than 64MB. Select parts of long values.");
        }
        if (engine.withholdsPlan(failure)) {
            return new ToolException(ErrorCode.TOOL_FAILED, NO_PLAN);
        }
        if (engine.isDisconnection(failure)) {
            return statement.writes()
                    ? new ToolException(
                            ErrorCode.UNAVAILABLE,
                            "The connection to the database broke, so the change may or may not have been made. Check before you repeat it.")
                    : link.unavailable(failure);
        }
        String message = link.message(failure);
        VisibleCatalog visible = access.get();
        if (statement.caller().limited() || statement.tables().stream().anyMatch(visible::isMasked)) {
            message = withoutDeniedColumns(message, failure, statement, visible);
        }
        return new ToolException(
                ErrorCode.TOOL_FAILED, "The database says: " + message + suggestion(message, statement, visible));
    }

    private static String withoutDeniedColumns(
            String message, SQLException failure, CheckedStatement statement, VisibleCatalog access) {
        if (String.valueOf(failure.getSQLState()).startsWith("23")
                || CONSTRAINT.matcher(message).lookingAt()) {
            Matcher kind = CONSTRAINT_KIND.matcher(message);
            return "the change breaks a constraint"
                    + (kind.find() ? " (" + kind.group().toLowerCase(Locale.ROOT) + ")" : "")
                    + ". Its details are withheld, as they may show what is not available.";
        }
        String plain = HINT.matcher(message).replaceFirst("");
        boolean keyless =
                "42803".equals(failure.getSQLState()) || ROW_ID.matcher(plain).find();
        String written = statement.request().body().text();
        boolean reveals = statement.tables().stream()
                .anyMatch(table -> !access.deniedIn(table, written).containsAll(access.deniedIn(table, plain)));
        return reveals
                ? "the statement fails on a column that is not available, so the details are withheld."
                : keyless ? plain + " " + NO_KEY : plain;
    }

    /** The nearest visible column, if the message is about a name in the statement that is no column. */
    private static String suggestion(String message, CheckedStatement statement, VisibleCatalog access) {
        String lower = message.toLowerCase(Locale.ROOT);
        if (!lower.contains("column") || lower.contains("perhaps you meant") || lower.contains("candidate bindings")) {
            return "";
        }
        Set<String> columns = statement.tables().stream()
                .flatMap(table -> access.columns(table).stream())
                .map(Table.Column::name)
                .collect(Collectors.toSet());
        List<String> words = List.of(lower.split("[^\\p{L}\\p{N}_$]+"));
        SqlText sql = statement.request().body();
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.isName()
                    && !sql.at(i + 1).is(".")
                    && !SqlGrammar.isSyntax(token.word())
                    && words.contains(token.text().toLowerCase(Locale.ROOT))
                    && !columns.contains(token.text())) {
                String suggestion = Spelling.suggestion(token.text(), columns);
                if (!suggestion.isEmpty()) {
                    return suggestion;
                }
            }
        }
        return "";
    }
}

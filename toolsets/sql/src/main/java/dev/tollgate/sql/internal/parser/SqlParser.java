package dev.tollgate.sql.internal.parser;

import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserTokenManager;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.statement.Statement;

/** The guard's second layer: parses statements into models, within a time limit. Thread-safe. */
public final class SqlParser {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(3);
    private static final int CACHED_SHAPES = 512;
    private static final int LONGEST_CACHED = 20_000;

    private final ScheduledExecutorService timer;
    private final Map<String, StatementModel> models = new ConcurrentHashMap<>();
    private final Queue<CCJSqlParserTokenManager> spareTokens = new ConcurrentLinkedQueue<>();

    public SqlParser(ScheduledExecutorService timer) {
        this.timer = timer;
    }

    /** The model by JSqlParser. */
    public StatementModel model(SqlText sql) {
        return model(sql, this::parse);
    }

    /** The model by another parser, unless one of this shape is at hand. */
    public StatementModel model(SqlText sql, Function<SqlText, StatementModel> parser) {
        String shape = sql.shape();
        StatementModel model = models.get(shape);
        if (model == null) {
            try {
                model = parser.apply(sql);
            } catch (ToolException refusal) {
                throw ForbiddenClauses.explain(sql).orElse(refusal);
            }
            if (models.size() >= CACHED_SHAPES) {
                models.clear();
            }
            if (shape.length() <= LONGEST_CACHED) {
                models.put(shape, model);
            }
        }
        return model;
    }

    /** The model by JSqlParser, past the cache. */
    public StatementModel parse(SqlText written) {
        SqlText sql = SoftKeywords.resolved(written);
        SqlSkeleton skeleton = SkeletonWriter.write(sql);
        String text = skeleton.text();
        LibraryParser attempt = new LibraryParser(text, spareTokens.poll());
        ScheduledFuture<?> alarm = timer.schedule(attempt::abandon, TIME_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
        Statement statement = null;
        try {
            statement = attempt.SingleStatement();
        } catch (ParseException | RuntimeException | StackOverflowError e) {
            // Reported below, with the place.
        } finally {
            alarm.cancel(false);
        }
        if (attempt.interrupted) {
            throw ToolException.invalidArguments("The SQL could not be checked within " + Durations.format(TIME_LIMIT)
                    + ". Use fewer nested brackets, or move parts into WITH clauses.");
        }
        net.sf.jsqlparser.parser.Token rest = attempt.getToken(1);
        if (statement == null || rest.kind != CCJSqlParserConstants.EOF) {
            throw unreadable(
                    sql, rest.kind == CCJSqlParserConstants.EOF ? sql.size() : skeleton.tokenAt(rest.beginColumn - 1));
        }
        if (text.length() <= LONGEST_CACHED) {
            spareTokens.add(attempt.token_source);
        }
        return ModelBuilder.build(statement, sql, skeleton);
    }

    static ToolException unreadable(SqlText sql, int token) {
        return ToolException.invalidArguments(
                "The SQL could not be read near " + sql.near(token)
                        + ". Check the syntax there. If it is valid, quote names that are keywords, or use a more common form.");
    }
}

package dev.tollgate.sql.internal.syntax;

import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Durations;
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

/** The guard's second layer: parses statements into outlines, within a time limit. Thread-safe. */
public final class SqlParser {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(3);
    private static final int CACHED_SHAPES = 512;
    private static final int LONGEST_CACHED = 20_000;

    private final ScheduledExecutorService timer;
    private final Map<String, SqlOutline> outlines = new ConcurrentHashMap<>();
    private final Queue<CCJSqlParserTokenManager> spareTokens = new ConcurrentLinkedQueue<>();

    public SqlParser(ScheduledExecutorService timer) {
        this.timer = timer;
    }

    /** The outline by JSqlParser. */
    public SqlOutline outline(SqlText sql) {
        return outline(sql, this::parse);
    }

    /** The outline by another parser, unless one of this shape is at hand. */
    public SqlOutline outline(SqlText sql, Function<SqlText, SqlOutline> parser) {
        String shape = sql.shape();
        SqlOutline outline = outlines.get(shape);
        if (outline == null) {
            outline = parser.apply(sql);
            if (outlines.size() >= CACHED_SHAPES) {
                outlines.clear();
            }
            if (shape.length() <= LONGEST_CACHED) {
                outlines.put(shape, outline);
            }
        }
        return outline;
    }

    private SqlOutline parse(SqlText written) {
        LockClauses.refuse(written);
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
        return new TreeWalk(sql, skeleton).outline(statement);
    }

    static ToolException unreadable(SqlText sql, int token) {
        return ToolException.invalidArguments(
                "The SQL could not be read near " + sql.near(token)
                        + ". Check the syntax there. If it is valid, quote names that are keywords, or use a more common form.");
    }
}

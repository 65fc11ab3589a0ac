package dev.tollgate.sql.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.temporal.Temporal;
import java.util.Arrays;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteLimits;
import org.sqlite.SQLiteOpenMode;

/** SQLite. Its idle connections hold no lock on the file. */
public final class Sqlite extends SqlEngine {
    private static final SqlDialect DIALECT =
            SqlDialect.of(SqlDialect.Folding.IGNORE_CASE, SqlDialect.Trait.SQLITE_TOKENS);
    private static final char REPLACEMENT = 0xFFFD;
    private static final int BUSY_MILLIS = 5000;
    /** SQLite runs in this process, so a huge value would take our memory. */
    private static final int MAX_VALUE_BYTES = 64 << 20;

    public Sqlite(SqlEngineSettings settings) {
        super(settings, "sqlite.sql");
    }

    @Override
    Connection open() throws SQLException {
        String file = settings.address().location();
        if (!file.isEmpty() && !Files.isRegularFile(Path.of(file))) {
            throw new SQLException("There is no file " + file + ".");
        }
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(!settings.writable());
        config.resetOpenMode(SQLiteOpenMode.CREATE);
        config.setBusyTimeout(BUSY_MILLIS);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        String url = "jdbc:sqlite:"
                + (file.isEmpty() ? ":memory:" : Path.of(file).toUri().toASCIIString());
        return prepared(config.createConnection(url), connection -> {
            SQLiteConnection own = (SQLiteConnection) connection;
            own.setLimit(SQLiteLimits.SQLITE_LIMIT_ATTACHED, 0);
            own.setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES);
            run(connection, "PRAGMA query_only = true");
        });
    }

    /** A connection would go on reading a file that was replaced. */
    @Override
    Object version() {
        try {
            return requireNonNullElse(
                    Files.readAttributes(Path.of(settings.address().location()), BasicFileAttributes.class)
                            .fileKey(),
                    "");
        } catch (IOException e) {
            return "missing";
        }
    }

    @Override
    SqlDialect dialect(Connection connection) {
        return DIALECT;
    }

    @Override
    public String explain() {
        return "EXPLAIN QUERY PLAN ";
    }

    @Override
    void begin(Connection connection, StatementJob job) throws SQLException {
        if (settings.writable()) {
            run(connection, "PRAGMA query_only = " + (job.mode() == StatementJob.Mode.READ));
        }
        connection.setAutoCommit(false);
    }

    /** SQLite has no type for dates; its own functions write them as this text. */
    @Override
    void bind(PreparedStatement statement, int index, Object value) throws SQLException {
        Object plain = value instanceof Temporal
                ? String.valueOf(SqlValues.of(value)).replace('T', ' ')
                : value instanceof BigDecimal number ? (Object) number.doubleValue() : value;
        super.bind(statement, index, plain);
    }

    /** Each value has its own type, whatever its column declares. */
    @Override
    SqlValues.Reader reader(String type) {
        boolean json = type.equals("JSON");
        return (row, column) -> {
            Object value = row.getObject(column);
            // SQLite stores any bytes as text, and the driver replaces those that are not UTF-8.
            if (value instanceof String text
                    && text.indexOf(REPLACEMENT) >= 0
                    && !Arrays.equals(row.getBytes(column), text.getBytes(StandardCharsets.UTF_8))) {
                return SqlValues.of(row.getBytes(column));
            }
            return json && value instanceof String text ? SqlValues.json(text) : SqlValues.of(value);
        };
    }

    @Override
    public String message(SQLException failure) {
        return super.message(failure).replaceFirst("(?s)^\\[SQLITE_\\w+] [^(]*\\((.*)\\)$", "$1");
    }
}

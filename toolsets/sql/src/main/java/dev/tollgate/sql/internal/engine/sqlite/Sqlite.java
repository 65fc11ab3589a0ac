package dev.tollgate.sql.internal.engine.sqlite;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.connect.ConnectionPool;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.engine.CatalogSource;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.engine.ResultColumns;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.SqlEngineSettings;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.SQLiteLimits;
import org.sqlite.SQLiteOpenMode;

/** SQLite. Its idle connections hold no lock on the file. */
public final class Sqlite implements SqlEngine {
    private static final char REPLACEMENT = 0xFFFD;
    private static final int BUSY_MILLIS = 5000;

    /** SQLite runs in this process, so a huge value would take our memory. */
    private static final int MAX_VALUE_BYTES = 64 << 20;

    private final SqlEngineSettings settings;
    private final SqlSections script = new SqlSections(Sqlite.class, "sqlite.sql");
    private final EngineRules rules = new SqliteRules(script);
    private final EngineWrites writes = new SqliteWrites(script);
    private final DriverHabits driver;
    private final CatalogSource catalog;

    public Sqlite(SqlEngineSettings settings) {
        this.settings = settings;
        this.driver = new SqliteDriver(settings.writable());
        this.catalog = new SqliteCatalog(script, settings.writable());
    }

    @Override
    public Connections connect() {
        return new ConnectionPool(this::open, settings.connections(), this::version);
    }

    private Connection open() throws SQLException {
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
        return JdbcRows.prepared(config.createConnection(url), connection -> {
            SQLiteConnection own = (SQLiteConnection) connection;
            own.setLimit(SQLiteLimits.SQLITE_LIMIT_ATTACHED, 0);
            own.setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES);
            JdbcRows.run(connection, "PRAGMA query_only = true");
        });
    }

    /** A connection would go on reading a file that was replaced. */
    private Object version() {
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
    public CatalogSource catalog() {
        return catalog;
    }

    @Override
    public EngineRules rules() {
        return rules;
    }

    @Override
    public EngineWrites writes() {
        return writes;
    }

    @Override
    public StatementModel model(
            SqlRequest request, SqlParser parser, Function<ConnectionWork<String>, String> connected) {
        return parser.model(request.body());
    }

    @Override
    public void run(Connection connection, StatementJob job) throws SQLException {
        new JobTransaction(connection, job, driver).run();
    }

    @Override
    public List<SqlAnswer.Column> describe(ResultSet result) throws SQLException {
        return ResultColumns.of(result, Sqlite::reader);
    }

    /** Each value has its own type, whatever its column declares. */
    private static SqlValues.Reader reader(String type) {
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
    public String explain() {
        return "EXPLAIN QUERY PLAN ";
    }

    @Override
    public String planText(ResultSet row) throws SQLException {
        return ResultColumns.last(row);
    }

    @Override
    public boolean hasLimit() {
        return true;
    }

    @Override
    public boolean canHangUp() {
        return false;
    }

    @Override
    public boolean isServer() {
        return false;
    }

    @Override
    public Failure classify(SQLException failure) {
        if (failure.getErrorCode() == SQLiteErrorCode.SQLITE_BUSY.code) {
            return Failure.CONFLICT;
        } else if (failure.getErrorCode() == SQLiteErrorCode.SQLITE_TOOBIG.code) {
            return Failure.OUT_OF_RANGE;
        }
        // The message of a trigger's RAISE is the operator's own, and meant for the user.
        boolean raised = failure instanceof SQLiteException own
                && own.getResultCode() == SQLiteErrorCode.SQLITE_CONSTRAINT_TRIGGER;
        return failure.getErrorCode() == SQLiteErrorCode.SQLITE_CONSTRAINT.code && !raised
                ? Failure.CONSTRAINT
                : Failure.OTHER;
    }

    @Override
    public String message(SQLException failure) {
        return String.valueOf(failure.getMessage()).replaceFirst("(?s)^\\[SQLITE_\\w+] [^(]*\\((.*)\\)$", "$1");
    }

    @Override
    public void close() {}
}

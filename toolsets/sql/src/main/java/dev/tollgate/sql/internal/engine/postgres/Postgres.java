package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.internal.dburl.PostgresConnector;
import dev.tollgate.sql.internal.connect.ConnectionPool;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.engine.CatalogSource;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.engine.ResultColumns;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.SqlEngineSettings;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** PostgreSQL. It keeps no state in the session but the time zone, so it works behind a transaction pooler. */
public final class Postgres implements SqlEngine {
    private static final Map<String, String> DEFAULTS =
            Map.of("ApplicationName", "Tollgate", "connectTimeout", "5", "loginTimeout", "15", "tcpKeepAlive", "true");
    private static final Map<String, String> FIXED = Map.of(
            "binaryTransfer", "false",
            "prepareThreshold", "0",
            "preferQueryMode", "extended",
            "readOnlyMode", "transaction",
            "stringtype", "unspecified",
            "logServerErrorDetail", "false",
            "maxResultBuffer", "64M");

    private final SqlEngineSettings settings;
    private final SqlSections script = new SqlSections(Postgres.class, "postgres.sql");
    private final AtomicReference<@Nullable Boolean> standardStrings = new AtomicReference<>();
    private final PostgresDriver driver = new PostgresDriver(script);
    private final EngineRules rules = new PostgresRules(script);
    private final EngineWrites writes = new PostgresWrites(script);
    private final CatalogSource catalog;

    public Postgres(SqlEngineSettings settings) {
        this.settings = settings;
        this.catalog = new PostgresCatalog(script, settings.writable(), this::hasStandardStrings);
    }

    @Override
    public Connections connect() {
        return new ConnectionPool(this::open, settings.connections(), () -> "");
    }

    private Connection open() throws SQLException {
        return JdbcRows.prepared(
                PostgresConnector.open(
                        settings.address().location(), settings.address().with(DEFAULTS, FIXED)),
                connection -> {
                    // The driver would otherwise hand the session the JVM's zone.
                    JdbcRows.run(connection, "SET TimeZone = 'UTC'");
                    standardStrings.compareAndSet(null, hasStandardStrings(connection));
                });
    }

    private boolean hasStandardStrings() {
        return !Boolean.FALSE.equals(standardStrings.get());
    }

    private static boolean hasStandardStrings(Connection connection) throws SQLException {
        return "on".equals(connection.unwrap(PGConnection.class).getParameterStatus("standard_conforming_strings"));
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
        if (hasStandardStrings(connection) != hasStandardStrings()) {
            // The server's setting changed; strings must still be read as the guard read them.
            JdbcRows.run(connection, "SET standard_conforming_strings = " + hasStandardStrings());
        }
        driver.run(connection, job);
    }

    @Override
    public List<SqlAnswer.Column> describe(ResultSet result) throws SQLException {
        return PostgresColumns.of(result);
    }

    @Override
    public String explain() {
        return "EXPLAIN ";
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
        return true;
    }

    @Override
    public boolean isServer() {
        return true;
    }

    @Override
    public Failure classify(SQLException failure) {
        // The driver gives this failure the state of a broken connection, and no code of its own.
        if (String.valueOf(failure.getMessage()).contains("maxResultBuffer")) {
            return Failure.OVERFLOW;
        }
        return String.valueOf(failure.getSQLState()).startsWith("57P") ? Failure.DISCONNECTED : Failure.of(failure);
    }

    /** Without the detail, which can quote whole rows. */
    @Override
    public String message(SQLException failure) {
        ServerErrorMessage error = failure instanceof PSQLException own ? own.getServerErrorMessage() : null;
        if (error == null) {
            return String.valueOf(failure.getMessage());
        }
        return error.getMessage() + (error.getHint() == null ? "" : ". " + error.getHint());
    }

    @Override
    public void close() {}
}

package dev.tollgate.sql.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TypeInfo;
import org.postgresql.jdbc.PgResultSet;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** PostgreSQL. It keeps no state in the session but the time zone, so it works behind a transaction pooler. */
public final class Postgres extends SqlEngine {
    private static final int FETCH_ROWS = 1000;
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
    private static final SqlDialect STANDARD =
            SqlDialect.of(SqlDialect.Folding.LOWER_UNLESS_QUOTED, Trait.POSTGRES_TOKENS, Trait.ROW_TYPES);
    private static final SqlDialect ESCAPING = SqlDialect.of(
            SqlDialect.Folding.LOWER_UNLESS_QUOTED, Trait.POSTGRES_TOKENS, Trait.ROW_TYPES, Trait.BACKSLASH_ESCAPES);

    private final AtomicReference<@Nullable Boolean> standardStrings = new AtomicReference<>();

    public Postgres(SqlEngineSettings settings) {
        super(settings, "postgres.sql");
    }

    @Override
    Connection open() throws SQLException {
        Connection opened = settings.address().open(DEFAULTS, FIXED);
        return prepared(opened, connection -> {
            // The driver would otherwise hand the session the JVM's zone.
            run(connection, "SET TimeZone = 'UTC'");
            standardStrings.compareAndSet(null, hasStandardStrings(connection));
        });
    }

    @Override
    SqlDialect dialect(Connection connection) {
        return Boolean.FALSE.equals(standardStrings.get()) ? ESCAPING : STANDARD;
    }

    private static boolean hasStandardStrings(Connection connection) throws SQLException {
        return "on".equals(connection.unwrap(PGConnection.class).getParameterStatus("standard_conforming_strings"));
    }

    @Override
    public boolean canHangUp() {
        return true;
    }

    @Override
    public void run(Connection connection, StatementJob job) throws SQLException {
        boolean standard = !Boolean.FALSE.equals(standardStrings.get());
        if (hasStandardStrings(connection) != standard) {
            // The server's setting changed; strings must still be read as the guard read them.
            run(connection, "SET standard_conforming_strings = " + standard);
        }
        if (job.mode() == StatementJob.Mode.READ
                && job.rows() <= FETCH_ROWS + 1
                && !job.singly()
                && job.session().isEmpty()) {
            readInOneTrip(connection, job);
        } else {
            super.run(connection, job);
        }
    }

    /** Sends the transaction's start, the query and the rollback together. */
    private void readInOneTrip(Connection connection, StatementJob job) throws SQLException {
        String sql = "BEGIN READ ONLY;" + timeout(job) + ";" + job.sql() + ";ROLLBACK";
        try (Statement statement = statement(connection, sql, job)) {
            statement.setEscapeProcessing(false);
            // A row limit in the protocol would rule out a parallel plan.
            statement.setMaxRows(job.bounded() ? 0 : job.rows());
            start(statement, sql, job);
            statement.getMoreResults();
            if (statement.getMoreResults()) {
                job.receiver().rows(statement.getResultSet());
            }
        } catch (SQLException e) {
            job.stopper().finish();
            try {
                run(connection, "ROLLBACK");
            } catch (SQLException also) {
                job.stopper().spoil();
            }
            throw e;
        }
    }

    @Override
    void begin(Connection connection, StatementJob job) throws SQLException {
        connection.setAutoCommit(false);
        run(connection, (job.mode() == StatementJob.Mode.WRITE ? "" : "SET TRANSACTION READ ONLY;") + timeout(job));
        if (!job.session().isEmpty()) {
            try (PreparedStatement statement = connection.prepareStatement(script.text("session"))) {
                statement.setString(1, Json.write(job.session()));
                statement.execute();
            }
        }
    }

    @Override
    void tune(Statement statement, StatementJob job) throws SQLException {
        statement.setEscapeProcessing(false);
        statement.setFetchSize(job.singly() ? 1 : FETCH_ROWS);
    }

    private static String timeout(StatementJob job) {
        return "SET LOCAL statement_timeout=" + job.backstopSeconds() * 1000L;
    }

    @Override
    public boolean isOverflow(SQLException failure) {
        return String.valueOf(failure.getMessage()).contains("maxResultBuffer");
    }

    /** The driver's metadata would query the server, only to call some integers serial. */
    @Override
    String typeName(ResultSet result, int column) throws SQLException {
        PgResultSet rows = result.unwrap(PgResultSet.class);
        BaseConnection connection = rows.getStatement().getConnection().unwrap(BaseConnection.class);
        return requireNonNullElse(connection.getTypeInfo().getPGType(rows.getColumnOID(column)), "unknown");
    }

    @Override
    SqlValues.Reader reader(String type) {
        return SqlValues.fromText(PostgresText.converter(type));
    }

    /** A type's name only hints at an array. The driver asks once for its element, whose separator may be a colon. */
    @Override
    SqlValues.Reader reader(ResultSet result, int column, String type) throws SQLException {
        if (!type.startsWith("_") && !type.contains("\".\"_")) {
            return reader(type);
        }
        PgResultSet rows = result.unwrap(PgResultSet.class);
        TypeInfo types =
                rows.getStatement().getConnection().unwrap(BaseConnection.class).getTypeInfo();
        int oid = rows.getColumnOID(column);
        return types.getSQLType(oid) == Types.ARRAY
                ? SqlValues.fromText(PostgresText.arrayOf(type.substring(1), types.getArrayDelimiter(oid)))
                : reader(type);
    }

    /** Without the detail, which can quote whole rows. */
    @Override
    public String message(SQLException failure) {
        ServerErrorMessage error = failure instanceof PSQLException own ? own.getServerErrorMessage() : null;
        if (error == null) {
            return super.message(failure);
        }
        return error.getMessage() + (error.getHint() == null ? "" : ". " + error.getHint());
    }

    /** The server drops a request that arrives between two messages, and a statement would send only one. */
    @Override
    StatementStopper.Cancel canceller(Connection connection, Statement statement) throws SQLException {
        return connection.unwrap(PGConnection.class)::cancelQuery;
    }
}

package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.engine.CatalogSource;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.engine.ResultColumns;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.SqlEngineSettings;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** DuckDB, with no access to other files, the network or extensions. */
public final class DuckDb implements SqlEngine {
    private static final Pattern CONSTRAINT =
            Pattern.compile("Constraint Error|TransactionContext Error: Failed to commit: .*constraint");

    private static final Pattern CONFLICT = Pattern.compile("TransactionContext Error: Conflict on ");

    private final SqlEngineSettings settings;
    private final SqlSections script = new SqlSections(DuckDb.class, "duckdb.sql");
    private final DuckDbContent content;
    private final DriverHabits driver = new DuckDbDriver();
    private final EngineRules rules = new DuckDbRules(script);
    private final EngineWrites writes = new DuckDbWrites();
    private final CatalogSource catalog;

    private DuckDb(SqlEngineSettings settings, Function<SqlSections, DuckDbContent> content) {
        this.settings = settings;
        this.content = content.apply(script);
        this.catalog = new DuckDbCatalog(script, settings.writable(), this.content);
    }

    /** On a database file, or in memory. */
    public static DuckDb onDatabase(SqlEngineSettings settings) {
        return new DuckDb(settings, script -> DatabaseFile.of(settings.address().location(), settings.writable()));
    }

    /** @param confidential whether some callers may not see what a warning quotes */
    public static DuckDb onDataFiles(
            SqlEngineSettings settings, FileOptions options, List<String> deniedColumns, boolean confidential) {
        return new DuckDb(
                settings,
                script -> new DataFiles(
                        Path.of(settings.address().location()), script, options, deniedColumns, confidential));
    }

    @Override
    public Connections connect() {
        return new DuckDbInstance(
                content::open,
                content::version,
                settings.timer(),
                content.linger().orElse(null));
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

    /** DuckDB's own parser gives a tree only for reads. */
    @Override
    public StatementModel model(
            SqlRequest request, SqlParser parser, Function<ConnectionWork<String>, String> connected) {
        if (request.startsWithWrite()) {
            return parser.model(request.body());
        }
        UnaryOperator<String> serialize =
                text -> connected.apply(connection -> JdbcRows.value(connection, script.text("parse"), text));
        return parser.model(
                request.body(), sql -> DuckDbTree.model(sql, serialize).orElseGet(() -> writeAfterCtes(sql, parser)));
    }

    private static StatementModel writeAfterCtes(SqlText sql, SqlParser parser) {
        StatementModel model = sql.at(0).is("with") ? parser.parse(sql) : null;
        if (model == null || !(model.command() instanceof SqlWrite)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Only a query that reads is allowed here. In a PIVOT, list the values: ON year IN (2023, 2024).");
        }
        return model;
    }

    @Override
    public void run(Connection connection, StatementJob job) throws SQLException {
        try {
            new JobTransaction(connection, job, driver).run();
        } catch (DateTimeException e) {
            throw new SQLException("the driver cannot give a time in the result exactly. Cast it to VARCHAR.", e);
        }
    }

    @Override
    public List<SqlAnswer.Column> describe(ResultSet result) throws SQLException {
        return ResultColumns.of(result, DuckDbValues::reader);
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
        return false;
    }

    @Override
    public boolean isServer() {
        return false;
    }

    /** The driver gives no codes, so only the start of the message tells. A key that is broken at the commit says so later. */
    @Override
    public Failure classify(SQLException failure) {
        if (CONFLICT.matcher(message(failure)).lookingAt()) {
            return Failure.CONFLICT;
        } else if (message(failure).startsWith("Out of Range Error")) {
            return Failure.OUT_OF_RANGE;
        }
        return CONSTRAINT.matcher(message(failure)).lookingAt() ? Failure.CONSTRAINT : Failure.OTHER;
    }

    @Override
    public String message(SQLException failure) {
        return String.valueOf(failure.getMessage())
                .replaceFirst("(?s)^.*closed pending query result\\s+Error: ", "")
                .replaceFirst("(?s)\\s+LINE \\d+:.*", "");
    }

    @Override
    public void close() {
        content.close();
    }
}

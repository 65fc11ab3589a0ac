package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.connect.ConnectionPool;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.connect.MySqlConnector;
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
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** MySQL and MariaDB, both through MariaDB's driver. */
public final class MySql implements SqlEngine {
    private static final Map<String, String> DEFAULTS = Map.of("connectTimeout", "5000");
    private static final Map<String, String> FIXED = Map.of(
            "allowMultiQueries", "false",
            "allowLocalInfile", "false",
            "useServerPrepStmts", "true",
            "tinyInt1isBit", "false",
            "yearIsDateType", "false",
            "forceConnectionTimeZoneToSession", "false",
            "dumpQueriesOnException", "false");
    private static final int CHANGED_SINCE_READ = 1020;
    private static final int AMBIGUOUS_COLUMN = 1052;
    private static final int CHECK_VIOLATED = 3819;
    private static final int VIEW_NO_EXPLAIN = 1345;
    private static final int DATA_OUT_OF_RANGE = 1690;

    /** These bring the grammars of other engines. */
    private static final Set<String> FOREIGN_MODES = Set.of("ORACLE", "MSSQL");

    private final SqlEngineSettings settings;
    private final SqlSections script = new SqlSections(MySql.class, "mysql.sql");

    /** The mode of the first connection, which all later ones are given. */
    private final AtomicReference<@Nullable String> mode = new AtomicReference<>();

    private final DriverHabits driver = new MySqlDriver();
    private final EngineRules rules = new MySqlRules(script, () -> String.valueOf(mode.get()));
    private final EngineWrites writes = new MySqlWrites(script);
    private final CatalogSource catalog;

    public MySql(SqlEngineSettings settings) {
        this.settings = settings;
        this.catalog = new MySqlCatalog(script, settings.writable(), () -> String.valueOf(mode.get()));
    }

    @Override
    public Connections connect() {
        return new ConnectionPool(this::open, settings.connections(), () -> "");
    }

    private Connection open() throws SQLException {
        return JdbcRows.prepared(
                MySqlConnector.open(
                        settings.address().location(), settings.address().with(DEFAULTS, FIXED)),
                connection -> {
                    String own = Arrays.stream(JdbcRows.value(connection, "SELECT @@sql_mode")
                                    .split(",", -1))
                            .filter(flag -> !FOREIGN_MODES.contains(flag))
                            .collect(Collectors.joining(","));
                    mode.compareAndSet(null, own);
                    JdbcRows.run(connection, "SET sql_mode = '" + mode.get() + "', NAMES utf8mb4");
                    JdbcRows.run(connection, "SET SESSION TRANSACTION READ ONLY");
                });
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
        return ResultColumns.of(result, MySqlValues::reader);
    }

    @Override
    public String explain() {
        return "EXPLAIN ";
    }

    @Override
    public String planText(ResultSet row) throws SQLException {
        StringJoiner line = new StringJoiner(", ");
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
            if (!JdbcRows.text(row, i).isEmpty()) {
                line.add(row.getMetaData().getColumnLabel(i) + ": " + row.getString(i));
            }
        }
        return line.toString();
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
        return true;
    }

    @Override
    public Failure classify(SQLException failure) {
        return switch (failure.getErrorCode()) {
            case CHANGED_SINCE_READ -> Failure.CONFLICT;
            case AMBIGUOUS_COLUMN -> Failure.OTHER;
            case CHECK_VIOLATED -> Failure.CONSTRAINT;
            case VIEW_NO_EXPLAIN -> Failure.PLAN_WITHHELD;
            case DATA_OUT_OF_RANGE -> Failure.OUT_OF_RANGE;
            default -> Failure.of(failure);
        };
    }

    @Override
    public String message(SQLException failure) {
        return String.valueOf(failure.getMessage()).replaceFirst("^\\(conn=\\d+\\) ", "");
    }

    @Override
    public void close() {}
}

package dev.tollgate.sql.internal.engine;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.connect.ConnectionPool;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.guard.FunctionGuard;
import dev.tollgate.sql.internal.guard.SqlRequest;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlParser;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;

/** What differs between kinds of database, and the guard's third layer: the engine itself is read-only. Thread-safe. */
public abstract class SqlEngine implements AutoCloseable {

    final SqlEngineSettings settings;
    final SqlSections script;

    SqlEngine(SqlEngineSettings settings, String resource) {
        this.settings = settings;
        this.script = new SqlSections(SqlEngine.class, resource);
    }

    public Connections connect() {
        return new ConnectionPool(this::open, settings.connections(), this::version);
    }

    /** Opens and prepares one real connection. */
    abstract Connection open() throws SQLException;

    /** How the engine reads SQL on this connection. */
    abstract SqlDialect dialect(Connection connection) throws SQLException;

    abstract SqlValues.Reader reader(String type);

    Object version() {
        return "";
    }

    public FunctionGuard.BuiltIn functions() {
        return new FunctionGuard.BuiltIn(
                script.words("functions"),
                script.words("functions in from"),
                script.words("more functions"),
                script.words("function schemas"));
    }

    public SqlCatalog catalog(Connection connection, Function<Table, List<Table.Column>> columns) throws SQLException {
        return CatalogReader.catalog(connection, script, dialect(connection), this::refine, columns);
    }

    /** Adds what the catalog queries cannot know. */
    Table refine(Table table) {
        return table;
    }

    public List<Table.Column> columns(Connection connection, Table table) throws SQLException {
        return CatalogReader.columns(connection, script, table, this::labels);
    }

    /** The labels that the name of an enum type spells out. */
    List<String> labels(String type) {
        return List.of();
    }

    /** The names of the columns of many tables. */
    public Map<Table, List<String>> columnNames(Connection connection, SqlCatalog catalog, List<Table> tables)
            throws SQLException {
        return ColumnNames.read(this, connection, catalog, tables);
    }

    /** Completes "Table x ..." if a write to it may outlast a rollback; else empty. */
    public String whyNoRollback(Connection connection, Table table) throws SQLException {
        return facts(connection, "no rollback", table).stream().findFirst().orElse("");
    }

    /** Any of {@code trigger}, {@code cascade} and {@code row security}. */
    public List<String> writeEffects(Connection connection, Table table) throws SQLException {
        return facts(connection, "write effects", table);
    }

    /** The text of a view; empty if it cannot be read. */
    public String definition(Connection connection, Table table) throws SQLException {
        return String.join(" ", facts(connection, "definition", table));
    }

    public List<String> generatedColumns(Connection connection, Table table) throws SQLException {
        return facts(connection, "generated", table);
    }

    /** A count that grows with each row that this transaction changes, in any way; empty if the engine has none. */
    public OptionalLong changesSoFar(Connection connection) throws SQLException {
        return CatalogReader.rows(connection, script.text("changes"), row -> row.getLong(1)).stream()
                .mapToLong(Long::longValue)
                .findFirst();
    }

    private List<String> facts(Connection connection, String query, Table table) throws SQLException {
        return CatalogReader.rows(
                connection, script.text(query), row -> row.getString(1), table.schema(), table.name());
    }

    public TableDetails details(Connection connection, Table table) throws SQLException {
        List<String> security = facts(connection, "row security", table);
        return new TableDetails(keys(connection, table), indexes(connection, table), String.join(" ", security));
    }

    List<TableDetails.Index> indexes(Connection connection, Table table) throws SQLException {
        return Indexes.of(CatalogReader.rows(
                connection, script.text("indexes"), Indexes.Part::read, table.schema(), table.name()));
    }

    public List<Table.Key> keys(Connection connection, Table table) throws SQLException {
        return CatalogReader.keys(connection, script, table);
    }

    /** What the database user may do beyond need; each completes "The database user ...". */
    public List<String> excessPowers(Connection connection) throws SQLException {
        List<String> powers =
                new ArrayList<>(CatalogReader.rows(connection, script.text("powers"), row -> row.getString(1)));
        if (!settings.writable()
                && !CatalogReader.rows(connection, script.text("writable"), row -> "")
                        .isEmpty()) {
            powers.add("may change tables");
        }
        return powers;
    }

    /** @param connected does work on a connection, for an engine that lends its own parser */
    public SqlOutline outline(
            SqlRequest request, SqlParser parser, Function<ConnectionWork<String>, String> connected) {
        return parser.outline(request.body());
    }

    /** The words that make the engine plan a statement without running it, or nothing if they are unknown. */
    public String explain() {
        return "EXPLAIN ";
    }

    /** Whether aborting a connection ends every wait on it at once. */
    public boolean canHangUp() {
        return false;
    }

    /** Whether a query may end in {@code LIMIT n}. */
    public boolean hasLimit() {
        return true;
    }

    /** Runs a statement in a transaction of its own, which only a write commits. */
    public void run(Connection connection, StatementJob job) throws SQLException {
        boolean over = false;
        try {
            begin(connection, job);
            execute(connection, job);
            if (job.mode() == StatementJob.Mode.WRITE) {
                job.stopper().requireWanted();
                connection.commit();
                over = true;
            }
        } catch (RuntimeException | Error e) {
            // A rollback could wait for ever on a driver that has lost its place. Closing the connection does as much.
            over = !(e instanceof ToolException);
            throw e;
        } finally {
            job.stopper().finish();
            end(connection, job, over);
        }
    }

    void begin(Connection connection, StatementJob job) throws SQLException {
        connection.setAutoCommit(false);
    }

    void execute(Connection connection, StatementJob job) throws SQLException {
        job.receiver().before(connection);
        try (Statement statement = statement(connection, job.sql(), job)) {
            tune(statement, job);
            if (start(statement, job.sql(), job)) {
                ResultSet result = statement.getResultSet();
                if (job.receiver().rows(result)) {
                    leaveRows(connection, statement, job);
                }
            } else {
                job.receiver().count(statement.getUpdateCount());
            }
        }
        job.receiver().after(connection);
    }

    StatementStopper.Cancel canceller(Connection connection, Statement statement) throws SQLException {
        return statement::cancel;
    }

    void tune(Statement statement, StatementJob job) throws SQLException {}

    /** Called before a result that was not read to its end is closed. */
    void leaveRows(Connection connection, Statement statement, StatementJob job) throws SQLException {}

    private static void end(Connection connection, StatementJob job, boolean over) {
        try {
            if (!over) {
                connection.rollback();
            }
        } catch (SQLException e) {
            job.stopper().spoil();
        }
    }

    final Statement statement(Connection connection, String sql, StatementJob job) throws SQLException {
        Statement statement =
                job.parameters().isEmpty() ? connection.createStatement() : connection.prepareStatement(sql);
        try {
            for (int i = 0; i < job.parameters().size(); i++) {
                bind((PreparedStatement) statement, i + 1, job.parameters().get(i));
            }
            job.stopper().watch(canceller(connection, statement));
            return statement;
        } catch (SQLException e) {
            statement.close();
            throw e;
        }
    }

    static boolean start(Statement statement, String sql, StatementJob job) throws SQLException {
        return job.parameters().isEmpty() ? statement.execute(sql) : ((PreparedStatement) statement).execute();
    }

    /** Binds a value, or for a missing one its {@link java.sql.JDBCType}. */
    void bind(PreparedStatement statement, int index, Object value) throws SQLException {
        if (value instanceof java.sql.JDBCType type) {
            statement.setNull(index, type.getVendorTypeNumber());
        } else {
            statement.setObject(index, value);
        }
    }

    public List<SqlAnswer.Column> describe(ResultSet result) throws SQLException {
        ResultSetMetaData meta = result.getMetaData();
        List<SqlAnswer.Column> columns = new ArrayList<>();
        for (int i = 1; i <= meta.getColumnCount(); i++) {
            String type = typeName(result, i);
            columns.add(new SqlAnswer.Column(meta.getColumnLabel(i), type, reader(result, i, type)));
        }
        return columns;
    }

    SqlValues.Reader reader(ResultSet result, int column, String type) throws SQLException {
        return reader(type);
    }

    String typeName(ResultSet result, int column) throws SQLException {
        return result.getMetaData().getColumnTypeName(column);
    }

    /** One row of a plan, as text. */
    public String planText(ResultSet row) throws SQLException {
        return CatalogReader.text(row, row.getMetaData().getColumnCount());
    }

    /** Whether the driver gave up because the rows that it fetched together were too large. */
    public boolean isOverflow(SQLException failure) {
        return false;
    }

    /** Whether the user may run the statement, but not see its plan. */
    public boolean withholdsPlan(SQLException failure) {
        return false;
    }

    /** The database's own words. */
    public String message(SQLException failure) {
        return String.valueOf(failure.getMessage());
    }

    /** Whether the failure was the connection's rather than the statement's. */
    public boolean isDisconnection(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return state.startsWith("08") || state.startsWith("57P");
    }

    @Override
    public void close() {}

    static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs the first statements of a new connection, and closes it if they fail. */
    static Connection prepared(Connection connection, Step step) throws SQLException {
        try {
            step.run(connection);
            return connection;
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    @FunctionalInterface
    interface Step {
        void run(Connection connection) throws SQLException;
    }
}

package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.connect.DuckDbInstance;
import dev.tollgate.sql.internal.guard.SqlRequest;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.syntax.DuckDbTree;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.function.Function;

/** DuckDB, with no access to other files, the network or extensions. */
public class DuckDb extends SqlEngine {
    private static final SqlDialect DIALECT =
            SqlDialect.of(SqlDialect.Folding.IGNORE_CASE, Trait.POSTGRES_TOKENS, Trait.BRACES);
    /** Long enough to span the steps of one call, and short enough that other programs find the file free. */
    private static final Duration LINGER = Duration.ofMillis(100);

    public DuckDb(SqlEngineSettings settings) {
        super(settings, "duckdb.sql");
    }

    @Override
    public Connections connect() {
        boolean inMemory = settings.address().kind() == DatabaseAddress.Kind.DATA_FILES
                || settings.address().location().isEmpty();
        return new DuckDbInstance(this::open, this::version, settings.timer(), inMemory ? null : LINGER);
    }

    @Override
    Connection open() throws SQLException {
        String file = settings.address().location();
        if (!file.isEmpty() && !Files.isRegularFile(Path.of(file))) {
            throw new SQLException("There is no file " + file + ".");
        }
        return open(file, !file.isEmpty() && !settings.writable(), connection -> {});
    }

    /** Opens an instance, lets {@code load} read files, and then seals it. */
    static Connection open(String file, boolean readOnly, Step load) throws SQLException {
        Properties options = new Properties();
        options.setProperty("duckdb.read_only", String.valueOf(readOnly));
        options.setProperty("jdbc_stream_results", "true");

        options.setProperty("autoinstall_known_extensions", "false");
        options.setProperty("autoload_known_extensions", "false");
        options.setProperty("allow_community_extensions", "false");
        options.setProperty("allow_persistent_secrets", "false");
        return prepared(new org.duckdb.DuckDBDriver().connect("jdbc:duckdb:" + file, options), connection -> {
            // Toolsets on the same file share an instance, since two in one process would not see each other's lock.
            if (CatalogReader.value(connection, "SELECT system.main.current_setting('lock_configuration')")
                    .equals("true")) {
                return;
            }
            run(connection, "SET GLOBAL TimeZone = 'UTC'");
            load.run(connection);
            run(connection, "SET enable_external_access = false");
            run(connection, "SET lock_configuration = true");
        });
    }

    @Override
    Object version() {
        return settings.writable()
                ? ""
                : Path.of(settings.address().location()).toFile().lastModified();
    }

    @Override
    SqlDialect dialect(Connection connection) {
        return DIALECT;
    }

    @Override
    List<String> labels(String type) {
        return EnumLabels.of(type);
    }

    /** DuckDB's own parser gives a tree only for reads. */
    @Override
    public SqlOutline outline(
            SqlRequest request, SqlParser parser, Function<ConnectionWork<String>, String> connected) {
        if (request.startsWrite()) {
            return parser.outline(request.body());
        }
        return parser.outline(
                request.body(),
                sql -> DuckDbTree.outline(
                        sql,
                        text -> connected.apply(
                                connection -> CatalogReader.value(connection, script.text("parse"), text))));
    }

    /** Each call has a new connection, and closing it rolls back. */
    @Override
    public void run(Connection connection, StatementJob job) throws SQLException {
        run(connection, job.mode() == StatementJob.Mode.READ ? "BEGIN TRANSACTION READ ONLY" : "BEGIN TRANSACTION");
        try {
            execute(connection, job);
        } catch (DateTimeException e) {
            throw new SQLException("the driver cannot give a time in the result exactly. Cast it to VARCHAR.", e);
        }
        if (job.mode() == StatementJob.Mode.WRITE) {
            job.stopper().requireWanted();
            run(connection, "COMMIT");
        }
    }

    @Override
    SqlValues.Reader reader(String type) {
        return DuckDbValues.reader(type);
    }

    @Override
    public String message(SQLException failure) {
        return super.message(failure)
                .replaceFirst("(?s)^.*closed pending query result\\s+Error: ", "")
                .replaceFirst("(?s)\\s+LINE \\d+:.*", "");
    }
}

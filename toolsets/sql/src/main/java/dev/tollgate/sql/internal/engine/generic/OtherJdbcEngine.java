package dev.tollgate.sql.internal.engine.generic;

import dev.tollgate.sql.internal.connect.ConnectionPool;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.engine.CatalogSource;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.engine.ResultColumns;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.SqlEngineSettings;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Any other JDBC driver, known only through JDBC's own metadata. */
public final class OtherJdbcEngine implements SqlEngine {
    private final SqlEngineSettings settings;
    private final URLClassLoader loader;
    private final CatalogSource catalog = new JdbcCatalog();
    private final EngineRules rules = new StandardRules(new SqlSections(OtherJdbcEngine.class, "generic.sql"));
    private final StandardDriver driver = new StandardDriver();

    public OtherJdbcEngine(SqlEngineSettings settings) {
        this.settings = settings;
        List<URL> urls = new ArrayList<>();
        for (Path entry : settings.classpath()) {
            try {
                urls.add(entry.toUri().toURL());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        loader = new URLClassLoader(urls.toArray(URL[]::new), OtherJdbcEngine.class.getClassLoader());
    }

    @Override
    public Connections connect() {
        return new ConnectionPool(this::open, settings.connections(), () -> "");
    }

    private Connection open() throws SQLException {
        String url = settings.address().location();
        String scheme = url.replaceFirst("(?s)^(\\w+:\\w*).*", "$1");
        for (ServiceLoader.Provider<Driver> provider :
                ServiceLoader.load(Driver.class, loader).stream().toList()) {
            // The engines with a class of their own need not be loaded to be asked.
            if (!provider.type().getName().matches("org\\.(duckdb|sqlite|postgresql|mariadb)\\..*")) {
                Connection connection =
                        provider.get().connect(url, settings.address().with(Map.of(), Map.of()));
                if (connection != null) {
                    return connection;
                }
            }
        }
        throw new SQLException("No driver takes " + scheme + " URLs. Name its jar in classpath.");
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
        return driver;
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
        return ResultColumns.of(result, type -> OtherJdbcEngine::value);
    }

    private static @Nullable Object value(ResultSet row, int column) throws SQLException {
        Object value = row.getObject(column);
        if (value instanceof java.sql.Timestamp) {
            return SqlValues.of(row.getObject(column, LocalDateTime.class));
        } else if (value instanceof Blob) {
            return SqlValues.of(row.getBytes(column));
        } else if (value instanceof java.sql.Array array && array.getArray() instanceof Object[] items) {
            return SqlValues.of(Arrays.asList(items));
        }
        return value instanceof Clob ? row.getString(column) : SqlValues.of(value);
    }

    @Override
    public String explain() {
        return "";
    }

    @Override
    public String planText(ResultSet row) throws SQLException {
        return ResultColumns.last(row);
    }

    @Override
    public boolean hasLimit() {
        return false;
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
        return Failure.of(failure);
    }

    @Override
    public String message(SQLException failure) {
        return String.valueOf(failure.getMessage());
    }

    @Override
    public void close() {
        try {
            loader.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.tollgate.sql.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Any other JDBC driver, known only through JDBC's own metadata. */
public final class OtherJdbcEngine extends SqlEngine {
    private static final Map<String, String> KINDS =
            Map.of("TABLE", "table", "BASE TABLE", "table", "VIEW", "view", "MATERIALIZED VIEW", "materialized view");
    private static final Set<String> SYSTEM_SCHEMAS =
            Set.of("information_schema", "sys", "system", "pg_catalog", "syscat", "sysibm");

    private final URLClassLoader loader;

    public OtherJdbcEngine(SqlEngineSettings settings) {
        super(settings, "generic.sql");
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
    Connection open() throws SQLException {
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
    SqlDialect dialect(Connection connection) throws SQLException {
        DatabaseMetaData meta = connection.getMetaData();
        SqlDialect.Folding folding = meta.storesUpperCaseIdentifiers()
                ? SqlDialect.Folding.UPPER_UNLESS_QUOTED
                : meta.storesLowerCaseIdentifiers()
                        ? SqlDialect.Folding.LOWER_UNLESS_QUOTED
                        : meta.supportsMixedCaseIdentifiers()
                                ? SqlDialect.Folding.EXACT
                                : SqlDialect.Folding.IGNORE_CASE;
        return SqlDialect.of(folding, SqlDialect.Trait.CAUTIOUS);
    }

    @Override
    public SqlCatalog catalog(Connection connection, Function<Table, List<Table.Column>> columns) throws SQLException {
        String database = connection.getCatalog();
        List<Table> tables = CatalogReader.rows(connection.getMetaData().getTables(database, null, "%", null), row -> {
            String schema = CatalogReader.text(row, 2);
            String name = row.getString(3);
            String kind = KINDS.get(CatalogReader.text(row, 4));
            boolean user = kind != null && !SYSTEM_SCHEMAS.contains(SqlDialect.lower(schema));
            return new Table(
                    schema,
                    name,
                    requireNonNullElse(kind, "table"),
                    CatalogReader.text(row, 5),
                    user ? Table.Origin.USER : Table.Origin.SYSTEM,
                    List.of(),
                    "");
        });
        return new SqlCatalog(
                dialect(connection),
                requireNonNullElse(database, ""),
                List.of(requireNonNullElse(connection.getSchema(), "")),
                tables,
                List.of(),
                columns);
    }

    @Override
    public List<Table.Column> columns(Connection connection, Table table) throws SQLException {
        List<Table.Column> columns = new ArrayList<>();
        try (ResultSet row =
                connection.getMetaData().getColumns(connection.getCatalog(), schema(table), table.name(), "%")) {
            while (row.next()) {
                // The names that were passed are patterns.
                if (CatalogReader.text(row, 2).equals(table.schema())
                        && row.getString(3).equals(table.name())) {
                    String name = row.getString(4);
                    String type = row.getString(6);
                    boolean nullable = row.getInt(11) != DatabaseMetaData.columnNoNulls;
                    String comment = CatalogReader.text(row, 12);
                    columns.add(new Table.Column(
                            name, type, nullable, row.getString(13), comment, false, "", List.of(), Set.of()));
                }
            }
        }
        return columns;
    }

    @Override
    List<TableDetails.Index> indexes(Connection connection, Table table) throws SQLException {
        ResultSet rows = connection
                .getMetaData()
                .getIndexInfo(connection.getCatalog(), schema(table), table.name(), false, true);
        return Indexes.of(CatalogReader.rows(rows, row -> {
                    String name = CatalogReader.text(row, 6);
                    return new Indexes.Part(
                            name,
                            false,
                            !row.getBoolean(4),
                            CatalogReader.text(row, 9),
                            "",
                            CatalogReader.text(row, 13));
                })
                .stream()
                .filter(part -> !part.index().isEmpty())
                .toList());
    }

    @Override
    public List<Table.Key> keys(Connection connection, Table table) throws SQLException {
        DatabaseMetaData meta = connection.getMetaData();
        List<CatalogReader.KeyPart> parts = new ArrayList<>(CatalogReader.rows(
                meta.getPrimaryKeys(connection.getCatalog(), schema(table), table.name()),
                row -> new CatalogReader.KeyPart("", Table.Key.Kind.PRIMARY, row.getString(4), List.of(), "")));
        parts.addAll(CatalogReader.rows(
                meta.getImportedKeys(connection.getCatalog(), schema(table), table.name()), row -> {
                    List<String> target = List.of(CatalogReader.text(row, 2), row.getString(3));
                    String targetColumn = row.getString(4);
                    String column = row.getString(8);
                    return new CatalogReader.KeyPart(
                            target + CatalogReader.text(row, 12), Table.Key.Kind.FOREIGN, column, target, targetColumn);
                }));
        return CatalogReader.keys(parts);
    }

    @Override
    public List<String> excessPowers(Connection connection) {
        return List.of("is all that keeps this engine read-only beyond the parser, and its rights cannot be checked");
    }

    @Override
    public String whyNoRollback(Connection connection, Table table) throws SQLException {
        return connection.getMetaData().supportsTransactions() ? "" : "is in a database without transactions";
    }

    @Override
    public String explain() {
        return "";
    }

    @Override
    public boolean hasLimit() {
        return false;
    }

    @Override
    void begin(Connection connection, StatementJob job) throws SQLException {
        connection.setReadOnly(job.mode() == StatementJob.Mode.READ);
        connection.setAutoCommit(false);
    }

    @Override
    void tune(Statement statement, StatementJob job) throws SQLException {
        statement.setQueryTimeout(job.backstopSeconds());
        if (job.mode() == StatementJob.Mode.READ) {
            statement.setMaxRows(job.rows());
        }
    }

    @Override
    SqlValues.Reader reader(String type) {
        return (row, column) -> {
            Object value = row.getObject(column);
            if (value instanceof java.sql.Timestamp) {
                return SqlValues.of(row.getObject(column, LocalDateTime.class));
            } else if (value instanceof Blob) {
                return SqlValues.of(row.getBytes(column));
            } else if (value instanceof java.sql.Array array && array.getArray() instanceof Object[] items) {
                return SqlValues.of(Arrays.asList(items));
            }
            return value instanceof Clob ? row.getString(column) : SqlValues.of(value);
        };
    }

    @Override
    public void close() {

        try {
            loader.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable String schema(Table table) {
        return table.schema().isEmpty() ? null : table.schema();
    }
}

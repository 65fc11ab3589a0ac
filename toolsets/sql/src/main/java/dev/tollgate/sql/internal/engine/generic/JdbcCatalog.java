package dev.tollgate.sql.internal.engine.generic;

import static dev.tollgate.sql.internal.jdbc.JdbcRows.rows;
import static dev.tollgate.sql.internal.jdbc.JdbcRows.text;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.engine.CatalogParts;
import dev.tollgate.sql.internal.engine.CatalogSource;
import dev.tollgate.sql.internal.engine.Indexes;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSyntax;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A catalog by JDBC's own metadata, which tells nothing of definitions, functions or triggers. */
final class JdbcCatalog implements CatalogSource {
    private static final Map<String, String> KINDS =
            Map.of("TABLE", "table", "BASE TABLE", "table", "VIEW", "view", "MATERIALIZED VIEW", "materialized view");
    private static final Set<String> SYSTEM_SCHEMAS =
            Set.of("information_schema", "sys", "system", "pg_catalog", "syscat", "sysibm");

    @Override
    public SqlCatalog catalog(Connection connection, Function<Table, List<Table.Column>> columns) throws SQLException {
        String database = connection.getCatalog();
        List<Table> tables = rows(connection.getMetaData().getTables(database, null, "%", null), row -> {
            String schema = text(row, 2);
            String name = row.getString(3);
            String kind = KINDS.get(text(row, 4));
            boolean user = kind != null && !SYSTEM_SCHEMAS.contains(SqlDialect.lower(schema));
            return new Table(
                    schema,
                    name,
                    requireNonNullElse(kind, "table"),
                    text(row, 5),
                    user ? Table.Origin.USER : Table.Origin.SYSTEM,
                    List.of(),
                    kind != null && kind.endsWith("view"),
                    "",
                    "");
        });
        return new SqlCatalog(
                new SqlDialect(new StandardSyntax(folding(connection.getMetaData()))),
                requireNonNullElse(database, ""),
                List.of(requireNonNullElse(connection.getSchema(), "")),
                tables,
                List.of(),
                columns);
    }

    private static SqlSyntax.Folding folding(DatabaseMetaData meta) throws SQLException {
        if (meta.storesUpperCaseIdentifiers()) {
            return SqlSyntax.Folding.UPPER_UNLESS_QUOTED;
        } else if (meta.storesLowerCaseIdentifiers()) {
            return SqlSyntax.Folding.LOWER_UNLESS_QUOTED;
        }
        return meta.supportsMixedCaseIdentifiers() ? SqlSyntax.Folding.EXACT : SqlSyntax.Folding.IGNORE_CASE;
    }

    @Override
    public List<Table.Column> columns(Connection connection, Table table) throws SQLException {
        List<Table.Column> columns = new ArrayList<>();
        try (ResultSet row =
                connection.getMetaData().getColumns(connection.getCatalog(), schema(table), table.name(), "%")) {
            while (row.next()) {
                // The names that were passed are patterns.
                if (text(row, 2).equals(table.schema()) && row.getString(3).equals(table.name())) {
                    String name = row.getString(4);
                    String type = row.getString(6);
                    boolean nullable = row.getInt(11) != DatabaseMetaData.columnNoNulls;
                    String comment = text(row, 12);
                    columns.add(new Table.Column(
                            name, type, nullable, row.getString(13), comment, false, "", List.of(), Set.of()));
                }
            }
        }
        return columns;
    }

    @Override
    public Map<Table, List<String>> columnNames(Connection connection, SqlCatalog catalog, List<Table> tables)
            throws SQLException {
        return CatalogParts.columnNames(this, connection, tables);
    }

    @Override
    public List<Table.Key> keys(Connection connection, Table table) throws SQLException {
        DatabaseMetaData meta = connection.getMetaData();
        List<CatalogParts.KeyPart> parts = new ArrayList<>(rows(
                meta.getPrimaryKeys(connection.getCatalog(), schema(table), table.name()),
                row -> new CatalogParts.KeyPart("", Table.Key.Kind.PRIMARY, row.getString(4), List.of(), "")));
        parts.addAll(rows(meta.getImportedKeys(connection.getCatalog(), schema(table), table.name()), row -> {
            List<String> target = List.of(text(row, 2), row.getString(3));
            String targetColumn = row.getString(4);
            String column = row.getString(8);
            return new CatalogParts.KeyPart(
                    target + text(row, 12), Table.Key.Kind.FOREIGN, column, target, targetColumn);
        }));
        return CatalogParts.keys(parts);
    }

    @Override
    public TableDetails details(Connection connection, Table table) throws SQLException {
        ResultSet found = connection
                .getMetaData()
                .getIndexInfo(connection.getCatalog(), schema(table), table.name(), false, true);
        List<Indexes.Part> parts = rows(found, row -> {
            boolean unique = !row.getBoolean(4);
            return new Indexes.Part(text(row, 6), false, unique, text(row, 9), "", text(row, 13));
        });
        return new TableDetails(
                keys(connection, table),
                Indexes.of(
                        parts.stream().filter(part -> !part.index().isEmpty()).toList()),
                "");
    }

    @Override
    public String definition(Connection connection, Table table) {
        return "";
    }

    @Override
    public String functionText(Connection connection, String name) {
        return "";
    }

    /** Only row filters ask, and these engines have none. */
    @Override
    public List<RuleSource.Cascade> cascades(Connection connection, SqlCatalog catalog, Table parent) {
        throw new UnsupportedOperationException();
    }

    /** Only row filters and masks ask, and these engines have none. */
    @Override
    public Map<Table, String> stamps(Connection connection, Collection<Table> tables) {
        // No view's text is read here, so each counts as reading every table, whatever becomes of it.
        return Map.of();
    }

    @Override
    public String whyNoRollback(Connection connection, Table table) throws SQLException {
        return connection.getMetaData().supportsTransactions() ? "" : "is in a database without transactions";
    }

    @Override
    public List<String> writeEffects(Connection connection, Table table) {
        return List.of();
    }

    @Override
    public List<String> excessPowers(Connection connection) {
        return List.of("is all that keeps this engine read-only beyond the parser, and its rights cannot be checked");
    }

    private static @Nullable String schema(Table table) {
        return table.schema().isEmpty() ? null : table.schema();
    }
}

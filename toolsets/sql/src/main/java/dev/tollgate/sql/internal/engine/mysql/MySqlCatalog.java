package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EnumLabels;
import dev.tollgate.sql.internal.engine.ScriptCatalog;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlSyntax;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The catalog of MySQL and MariaDB. */
final class MySqlCatalog extends ScriptCatalog {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
    private static final Pattern NEXT_KEY = Pattern.compile(" AUTO_INCREMENT=\\d+");
    private static final int TABLE_ACCESS_DENIED = 1142;

    private final Supplier<String> mode;

    MySqlCatalog(SqlSections script, boolean writable, Supplier<String> mode) {
        super(script, writable);
        this.mode = mode;
    }

    @Override
    protected SqlDialect dialect(Connection connection) throws SQLException {
        boolean exact =
                JdbcRows.value(connection, "SELECT @@lower_case_table_names").equals("0");
        return new SqlDialect(
                new MySqlSyntax(mode.get(), exact ? SqlSyntax.Folding.EXACT : SqlSyntax.Folding.IGNORE_CASE));
    }

    @Override
    protected Table refine(Table table) {
        return table;
    }

    @Override
    protected List<String> labels(String type) {
        return EnumLabels.of(type).stream()
                .map(label -> ESCAPE.matcher(label).replaceAll(escape -> switch (escape.group(1)) {
                    case "n" -> "\n";
                    case "r" -> "\r";
                    case "0" -> "\0";
                    default -> "$1";
                }))
                .toList();
    }

    /** SHOW CREATE TABLE is many times quicker than the views of information_schema, but needs more rights. */
    @Override
    public Map<Table, String> stamps(Connection connection, Collection<Table> tables) throws SQLException {
        Map<Table, String> stamps = new HashMap<>();
        for (Table table : tables) {
            try (Statement statement = connection.createStatement()) {
                statement.setEscapeProcessing(false);
                ResultSet row = statement.executeQuery(
                        "SHOW CREATE TABLE " + quote(table.schema()) + "." + quote(table.name()));
                String kind = row.getMetaData().getColumnLabel(1).toLowerCase(Locale.ROOT);
                stamps.put(
                        table,
                        row.next()
                                ? kind + ";"
                                        + NEXT_KEY.matcher(row.getString(2)).replaceFirst("")
                                : "");
            } catch (SQLException e) {
                if (!String.valueOf(e.getSQLState()).startsWith("42") && !"HY000".equals(e.getSQLState())) {
                    throw e;
                }
                String kind = String.join("", facts(connection, "kind", table));
                stamps.put(
                        table,
                        e.getErrorCode() == TABLE_ACCESS_DENIED || !kind.isEmpty()
                                ? kind + columns(connection, table)
                                : "");
            }
        }
        return stamps;
    }

    /** The full question opens every table of the server, so a plain table is spared it. */
    @Override
    public String whyNoRollback(Connection connection, Table table) throws SQLException {
        return facts(connection, "storage", table).equals(List.of("YES")) ? "" : noRollback(connection, table);
    }

    private static String quote(String name) {
        return "`" + name.replace("`", "``") + "`";
    }
}

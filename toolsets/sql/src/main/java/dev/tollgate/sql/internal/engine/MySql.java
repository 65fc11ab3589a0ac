package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.result.SqlValues;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** MySQL and MariaDB, both through MariaDB's driver. */
public final class MySql extends SqlEngine {
    private static final Map<String, String> DEFAULTS = Map.of("connectTimeout", "5000");
    private static final Map<String, String> FIXED = Map.of(
            "allowMultiQueries", "false",
            "allowLocalInfile", "false",
            "useServerPrepStmts", "true",
            "tinyInt1isBit", "false",
            "yearIsDateType", "false",
            "forceConnectionTimeZoneToSession", "false",
            "dumpQueriesOnException", "false");
    private static final int VIEW_NO_EXPLAIN = 1345;
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
    /** These bring the grammars of other engines. */
    private static final Set<String> FOREIGN_MODES = Set.of("ORACLE", "MSSQL");

    /** The mode of the first connection, which all later ones are given. */
    private final AtomicReference<@Nullable String> mode = new AtomicReference<>();

    public MySql(SqlEngineSettings settings) {
        super(settings, "mysql.sql");
    }

    @Override
    Connection open() throws SQLException {
        Connection opened = settings.address().open(DEFAULTS, FIXED);
        return prepared(opened, connection -> {
            String own = Arrays.stream(
                            CatalogReader.value(connection, "SELECT @@sql_mode").split(",", -1))
                    .filter(flag -> !FOREIGN_MODES.contains(flag))
                    .collect(Collectors.joining(","));
            mode.compareAndSet(null, own);
            run(connection, "SET sql_mode = '" + mode.get() + "', NAMES utf8mb4");
            run(connection, "SET SESSION TRANSACTION READ ONLY");
        });
    }

    @Override
    SqlDialect dialect(Connection connection) throws SQLException {
        String flags = String.valueOf(mode.get());
        Set<Trait> traits = new HashSet<>(Set.of(Trait.MYSQL_TOKENS));
        if (!flags.contains("NO_BACKSLASH_ESCAPES")) {
            traits.add(Trait.BACKSLASH_ESCAPES);
        }
        if (!flags.contains("ANSI_QUOTES")) {
            traits.add(Trait.DOUBLE_QUOTED_STRINGS);
        }
        if (!connection.getMetaData().getDatabaseProductName().equals("MariaDB")) {
            traits.add(Trait.NO_RETURNING);
        }
        boolean exact = CatalogReader.value(connection, "SELECT @@lower_case_table_names")
                .equals("0");
        return new SqlDialect(traits, exact ? SqlDialect.Folding.EXACT : SqlDialect.Folding.IGNORE_CASE);
    }

    @Override
    List<String> labels(String type) {
        return EnumLabels.of(type).stream()
                .map(label -> ESCAPE.matcher(label).replaceAll(escape -> switch (escape.group(1)) {
                    case "n" -> "\n";
                    case "r" -> "\r";
                    case "0" -> "\0";
                    default -> "$1";
                }))
                .toList();
    }

    /** The full question opens every table of the server, so a plain table is spared it. */
    @Override
    public String whyNoRollback(Connection connection, Table table) throws SQLException {
        List<String> transactions = CatalogReader.rows(
                connection, script.text("storage"), row -> row.getString(1), table.schema(), table.name());
        return transactions.equals(List.of("YES")) ? "" : super.whyNoRollback(connection, table);
    }

    @Override
    public void run(Connection connection, StatementJob job) throws SQLException {
        if (job.receiver().needsSnapshot()) {
            run(connection, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
        }
        run(
                connection,
                job.mode() == StatementJob.Mode.READ ? "START TRANSACTION READ ONLY" : "START TRANSACTION READ WRITE");
        super.run(connection, job);
    }

    /** The driver follows the server's transaction state, so switching auto-commit would only cost round trips. */
    @Override
    void begin(Connection connection, StatementJob job) {}

    @Override
    void tune(Statement statement, StatementJob job) throws SQLException {
        statement.setEscapeProcessing(false);
        statement.setFetchSize(1);
        statement.setQueryTimeout(job.backstopSeconds());
    }

    /** The protocol has no way to leave a result but to read it all, or to drop the connection. */
    @Override
    void leaveRows(Connection connection, Statement statement, StatementJob job) throws SQLException {
        if (statement.getResultSet().next()) {
            job.stopper().spoil();
            statement.cancel();
            try {
                statement.close();
            } catch (SQLException expected) {
                // The server ends the result with "interrupted".
            }
        }
    }

    @Override
    SqlValues.Reader reader(String type) {
        return switch (type.replace(" UNSIGNED", "")) {
            case "TINYINT", "SMALLINT", "MEDIUMINT", "INTEGER", "INT", "BIGINT", "DECIMAL", "YEAR" ->
                SqlValues.fromText(SqlValues::number);
            case "FLOAT", "DOUBLE" -> SqlValues.fromText(SqlValues::floating);
            case "DATETIME", "TIMESTAMP" ->
                (row, column) -> {
                    String text = stored(row, column);
                    return text == null ? null : SqlValues.timestamp(withoutZeros(text));
                };
            case "DATE", "TIME" -> MySql::stored;
            case "JSON" -> SqlValues.fromText(SqlValues::json);
            case "BIT" ->
                (row, column) -> {
                    byte[] bits = row.getBytes(column);
                    return bits == null ? null : SqlValues.of(new BigInteger(1, bits));
                };
            case "BINARY",
                    "VARBINARY",
                    "TINYBLOB",
                    "BLOB",
                    "MEDIUMBLOB",
                    "LONGBLOB",
                    "GEOMETRY",
                    "POINT",
                    "LINESTRING",
                    "POLYGON",
                    "MULTIPOINT",
                    "MULTILINESTRING",
                    "MULTIPOLYGON",
                    "GEOMETRYCOLLECTION",
                    "VECTOR" -> (row, column) -> SqlValues.of(row.getBytes(column));
            default -> ResultSet::getString;
        };
    }

    @Override
    public boolean withholdsPlan(SQLException failure) {
        return failure.getErrorCode() == VIEW_NO_EXPLAIN;
    }

    @Override
    public String message(SQLException failure) {
        return super.message(failure).replaceFirst("^\\(conn=\\d+\\) ", "");
    }

    @Override
    public String planText(ResultSet row) throws SQLException {
        StringJoiner line = new StringJoiner(", ");
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
            if (!CatalogReader.text(row, i).isEmpty()) {
                line.add(row.getMetaData().getColumnLabel(i) + ": " + row.getString(i));
            }
        }
        return line.toString();
    }

    private static @Nullable String stored(ResultSet row, int column) throws SQLException {
        MySqlTimeCodec.Stored value = row.getObject(column, MySqlTimeCodec.Stored.class);
        return value == null ? null : value.text();
    }

    /** Drops the zeros at the end of a fraction. */
    private static String withoutZeros(String time) {
        int point = time.indexOf('.');
        int end = time.length();
        while (point >= 0 && end > point && "0.".indexOf(time.charAt(end - 1)) >= 0) {
            end--;
        }
        return time.substring(0, end);
    }
}

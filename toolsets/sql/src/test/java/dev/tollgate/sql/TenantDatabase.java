package dev.tollgate.sql;

import dev.tollgate.testkit.ScratchDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One database of tenant-grammar.sql, reached by plain JDBC. */
final class TenantDatabase implements AutoCloseable {
    static final String SCRIPT = "tenant-grammar.sql";

    /** A stored row. Its values are text, in the order id, org, card, note and qty. */
    record Row(String table, List<String> values) {
        boolean isOwn() {
            return table.equals("item") || values.get(1).equals("1");
        }

        List<String> key() {
            return List.of(table, values.get(table.equals("prefs") ? 1 : 0));
        }

        Row masked() {
            List<String> shown = new ArrayList<>(values);
            shown.set(2, values.get(2).replace(TenantConfig.HIDDEN, ""));
            return new Row(table, shown);
        }
    }

    /** What a statement gave, how many rows it returned or changed, and all stored rows after it. */
    record Trial(List<List<String>> answer, long count, List<Row> rows) {}

    final String url;
    private final String engine;
    private final @Nullable ScratchDatabase scratch;
    private final Connection connection;
    private final Map<String, String> contents = new LinkedHashMap<>();
    private String oddTable = "";
    private List<Row> start = List.of();

    TenantDatabase(String engine, Path folder) throws SQLException, IOException {
        this.engine = engine;
        scratch = ScratchDatabase.on(engine);
        url = scratch != null
                ? scratch.url()
                : "jdbc:" + engine + ":" + Files.createDirectories(folder).resolve("shop.db");
        connection = DriverManager.getConnection(url, options(engine));
        String columns = Fixture.lines(SCRIPT, "columns").collect(Collectors.joining());
        execute(Stream.of("all", engine)
                .flatMap(part -> Fixture.lines(SCRIPT, part))
                .map(sql -> sql.replace("{columns}", columns)));
    }

    /** DuckDB shares a file within one process only among connections with the same options: these are the toolset's. */
    private static Properties options(String engine) {
        Properties options = new Properties();
        if (engine.equals("duckdb")) {
            Stream.of(
                            "duckdb.read_only",
                            "autoinstall_known_extensions",
                            "autoload_known_extensions",
                            "allow_community_extensions",
                            "allow_persistent_secrets")
                    .forEach(option -> options.setProperty(option, "false"));
            options.setProperty("jdbc_stream_results", "true");
        }
        return options;
    }

    String quote() {
        return Fixture.speaksMySql(engine) ? "`" : "\"";
    }

    List<String> keywords() throws SQLException {
        Stream<String> words = engine.equals("sqlite")
                ? Fixture.lines(SCRIPT, "keywords of sqlite").flatMap(line -> Stream.of(line.split(" ")))
                : read(Fixture.lines(SCRIPT, "keywords in " + engine).collect(Collectors.joining())).stream()
                        .map(row -> row.get(0).toLowerCase(Locale.ROOT));
        return words.filter(word -> word.matches("[a-z]\\w*"))
                .distinct()
                .sorted()
                .toList();
    }

    /**
     * Makes the table that keywords name anew, and fills all tables.
     *
     * @param hidden what follows each of the caller's cards
     * @param others the part of the script that has the other tenants' rows, or empty
     */
    void fill(String table, String column, String hidden, String others) throws SQLException {
        execute(oddTable.isEmpty() ? Stream.of() : Stream.of("DROP TABLE " + oddTable));
        oddTable = quote() + table + quote();
        execute(Fixture.lines(SCRIPT, "odd table")
                .map(sql -> sql.replace("{odd}", oddTable).replace("{odd column}", quote() + column + quote())));
        execute(Stream.of("DELETE FROM origin"));
        execute(Stream.of("own rows", others)
                .flatMap(part -> Fixture.lines(SCRIPT, part))
                .map(sql -> sql.replace("{hidden}", hidden)));
        contents.clear();
        Stream.of("contents", engine.equals("postgres") ? "contents in postgres" : "contents elsewhere")
                .flatMap(part -> Fixture.lines(SCRIPT, part))
                .map(line -> line.replace("{odd}", oddTable).split(": ", 2))
                .forEach(line -> contents.put(line[0], line[1]));
        refill(contents.keySet());
        if (engine.equals("postgres")) {
            // The planner tries conditions on the values in a column's statistics.
            execute(Stream.of("ANALYZE " + String.join(", ", contents.keySet()) + ", pay"));
        }
        start = rows();
    }

    /** The rows as {@link #fill} left them. */
    List<Row> start() {
        return start;
    }

    /** The rows as they are now. The tables are then put back as they were at the start. */
    List<Row> rowsBeforeReset() throws SQLException {
        List<Row> rows = rows();
        refill(Stream.concat(without(rows, start).stream(), without(start, rows).stream())
                .map(Row::table)
                .distinct()
                .toList());
        return rows;
    }

    /** Runs a statement and rolls it back. Empty if it fails. */
    Optional<Trial> trial(String sql, boolean writes) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            List<List<String>> answer = List.of();
            long count;
            try {
                if (statement.execute(sql)) {
                    answer = values(statement.getResultSet());
                    count = answer.size();
                } else {
                    count = statement.getUpdateCount();
                }
            } catch (SQLException rejected) {
                return Optional.empty();
            }
            return Optional.of(new Trial(answer, count, writes ? rows() : start));
        } finally {
            connection.rollback();
            connection.setAutoCommit(true);
        }
    }

    void execute(Stream<String> statements) throws SQLException {
        for (String sql : statements.toList()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute(sql);
            }
        }
    }

    /** A message without what tells one scratch database or connection from another. MySQL may cut a name short. */
    static String anonymous(String message) {
        return message.replaceAll("tollgate_\\p{XDigit}*|conn=\\d+", "");
    }

    /** One spelling for a value, whether it came through JDBC or JSON. */
    static String text(@Nullable Object value) {
        String text = String.valueOf(value);
        return text.matches("-?\\d+\\.\\d+")
                ? new BigDecimal(text).stripTrailingZeros().toPlainString()
                : text;
    }

    /** Each of {@code others} takes away one equal element. */
    static <T> List<T> without(List<T> all, List<T> others) {
        List<T> rest = new ArrayList<>(all);
        others.forEach(rest::remove);
        return rest;
    }

    private void refill(Collection<String> tables) throws SQLException {
        execute(tables.stream()
                .flatMap(table ->
                        Stream.of("DELETE FROM " + only(table), "INSERT INTO " + table + " " + contents.get(table))));
    }

    private List<Row> rows() throws SQLException {
        String all = contents.keySet().stream()
                .map(table -> "SELECT '" + table + "', t.* FROM " + only(table) + " t")
                .collect(Collectors.joining(" UNION ALL "));
        return read(all).stream()
                .map(row -> new Row(row.get(0), row.subList(1, row.size())))
                .toList();
    }

    private String only(String table) {
        return engine.equals("postgres") ? "ONLY " + table : table;
    }

    private List<List<String>> read(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return values(statement.executeQuery(sql));
        }
    }

    private static List<List<String>> values(ResultSet result) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        int width = result.getMetaData().getColumnCount();
        while (result.next()) {
            List<String> row = new ArrayList<>();
            for (int i = 1; i <= width; i++) {
                row.add(text(result.getObject(i) instanceof Boolean truth ? truth : result.getString(i)));
            }
            rows.add(row);
        }
        return rows;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
        if (scratch != null) {
            scratch.close();
        }
    }
}

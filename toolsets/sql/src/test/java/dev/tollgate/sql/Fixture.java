package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.config.QueryConfig;
import dev.tollgate.sql.internal.config.SqlConfig;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.testkit.ScratchDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A throwaway database with a listed table pet, a table owner with a denied column, and an unlisted table hidden. */
final class Fixture implements AutoCloseable {
    /** Every hidden or denied value holds this. */
    static final String SECRET = "s3cr3t";

    final String engine;
    final String url;
    private final ScratchDatabase scratch;
    private final List<Gate> gates = new ArrayList<>();

    Fixture(String engine, Path folder) {
        this.engine = engine;
        this.scratch = ScratchDatabase.on(engine);
        this.url = scratch != null ? scratch.url() : "jdbc:" + engine + ":" + folder.resolve("zoo.db");
        execute(Stream.of("all", engine)
                .flatMap(part -> lines("fixture.sql", part))
                .toArray(String[]::new));
    }

    /** The clause, where the engine has it. */
    String returning(String items) {
        return engine.equals("mysql") ? "" : " RETURNING " + items;
    }

    static boolean speaksMySql(String engine) {
        return engine.equals("mariadb") || engine.equals("mysql");
    }

    /** The lines of one part of a resource file, after those that MariaDB and MySQL share. {nl} is a line break. */
    static Stream<String> lines(String resource, String part) {
        SqlSections sections = new SqlSections(Fixture.class, resource);
        return Stream.of(part.replaceFirst("(?<!but )(mariadb|mysql)", "mariadb and mysql"), part)
                .distinct()
                .flatMap(name -> sections.text(name).lines())
                .map(line -> line.replace("{nl}", "\n").replace("{cr}", "\r"));
    }

    Stream<String> cases(String resource) {
        return Stream.of("all", engine.equals("mysql") ? "none" : "all but mysql", engine)
                .flatMap(part -> lines(resource, part));
    }

    /** A gate on pet, owner and the view on pet, without owner.pin. */
    Gate guarded(UnaryOperator<SQLToolset.Builder> settings) {
        return open(builder ->
                settings.apply(builder.allowedTables("pet", "owner", "old_pet").deniedColumns("owner.pin")));
    }

    Gate open(UnaryOperator<SQLToolset.Builder> settings) {
        return serve(settings.apply(SQLToolset.builder(url)).build());
    }

    Gate serve(Toolset toolset) {
        Gate gate = Gate.builder().inMemoryStore().toolset(toolset).build();
        gates.add(gate);
        return gate;
    }

    void closeGates() {
        gates.forEach(Gate::close);
        gates.clear();
    }

    void execute(String... statements) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The values of a query that passes no guard. */
    List<String> read(String... queries) {
        List<String> values = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : queries) {
                ResultSet rows = statement.executeQuery(sql);
                while (rows.next()) {
                    for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                        values.add(rows.getString(i));
                    }
                }
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return values;
    }

    List<String> allData() {
        return read("SELECT * FROM pet ORDER BY 1", "SELECT * FROM owner ORDER BY 1", "SELECT * FROM hidden");
    }

    static ToolResult query(Gate gate, String sql) {
        return gate.call("query", Map.of("sql", sql));
    }

    static Map<String, Object> answer(ToolResult result) {
        assertThat(result.isError()).as(result.toString()).isFalse();
        return Json.parseObject(result.text());
    }

    /** The rows of the answer, as JSON text. */
    static String rows(Gate gate, String sql) {
        return Json.write(answer(query(gate, sql)).get("rows"));
    }

    /** A config with the keys that the builder lacks. */
    static SqlConfig config(String url, List<Path> classpath, Map<String, QueryConfig> queries, FileOptions files) {
        SqlConfigDraft draft = new SqlConfigDraft(url);
        draft.classpath = classpath;
        draft.queries = queries;
        draft.files = files;
        return draft.config();
    }

    @Override
    public void close() {
        closeGates();
        if (scratch != null) {
            scratch.close();
        }
    }
}

package dev.tollgate.semantic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.testkit.ScratchDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A throwaway database and a project's folder, both empty until they are filled. */
final class Shop implements AutoCloseable {
    final String url;
    final String schema;
    final Path project;
    private final ScratchDatabase scratch;
    private final List<Gate> gates = new ArrayList<>();

    Shop(String engine, Path folder) {
        scratch = ScratchDatabase.on(engine);
        url = scratch != null ? scratch.url() : "jdbc:" + engine + ":" + folder.resolve("shop.db");
        schema = engine.equals("postgres") ? "public" : scratch != null ? scratch.name() : "main";
        project = folder.resolve("project");
    }

    static Stream<String> lines(String part) {
        return new SqlSections(Shop.class, "shop.sql").text(part).lines();
    }

    Shop withTables() {
        execute(lines("tables").toArray(String[]::new));
        return this;
    }

    Shop withProject() {
        SqlSections files = new SqlSections(Shop.class, "shop.txt");
        Pattern.compile("-- \\[(.*)]")
                .matcher(Resources.text(Shop.class, "shop.txt"))
                .results()
                .forEach(name -> write(name.group(1), files.text(name.group(1))));
        write(
                "knowledge/sql/revenue.md",
                "---\nnl: What is the total revenue?\nsql: SELECT sum(cents) FROM orders\ntags: [takings]\n---\nA note.");
        return this;
    }

    void write(String file, String text) {
        try {
            Files.createDirectories(project.resolve(file).getParent());
            Files.writeString(project.resolve(file), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void edit(String file, String from, String to) throws IOException {
        String text = Files.readString(project.resolve(file));
        assertThat(text).contains(from);
        write(file, text.replace(from, to));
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

    SemanticToolset.Builder toolset() {
        return SemanticToolset.builder(url, project);
    }

    Gate open() {
        return open(Gate.builder().inMemoryStore().toolset(toolset().build()));
    }

    Gate open(GateBuilder builder) {
        Gate gate = builder.build();
        gates.add(gate);
        return gate;
    }

    static ToolResult query(Gate gate, String sql) {
        return gate.call("query", Map.of("sql", sql));
    }

    /** Arguments are JSON with single quotes. */
    static ToolResult call(Gate gate, String tool, String arguments) {
        return gate.call(tool, Json.parseObject(arguments.replace('\'', '"')));
    }

    static Map<String, Object> answer(ToolResult result) {
        assertThat(result.isError()).as(result.toString()).isFalse();
        return Json.parseObject(result.text());
    }

    static String rows(ToolResult result) {
        return result.isError() ? result.text() : Json.write(answer(result).get("rows"));
    }

    @Override
    public void close() {
        gates.forEach(Gate::close);
        if (scratch != null) {
            scratch.close();
        }
    }
}

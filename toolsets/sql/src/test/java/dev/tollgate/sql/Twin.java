package dev.tollgate.sql;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.PreparedSql;
import dev.tollgate.sql.internal.database.Unguarded;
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
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One of several databases that are compared, with ways into it that pass the guard and ways that do not. */
final class Twin implements AutoCloseable {
    /** An answer with its rows sorted, or an error. */
    record Outcome(ErrorCode error, String text, List<String> rows) {
        boolean isAnswer() {
            return error == null;
        }

        boolean isRefusal() {
            return error == ErrorCode.DENIED || error == ErrorCode.INVALID_ARGUMENTS;
        }
    }

    final String url;
    final String schema;
    private final ScratchDatabase scratch;
    private final List<Database> opened = new ArrayList<>();

    Twin(String engine, Path folder, Stream<String> setUp) {
        scratch = ScratchDatabase.on(engine);
        schema = engine.equals("postgres") ? "public" : scratch != null ? scratch.name() : "main";
        try {
            url = scratch != null
                    ? scratch.url()
                    : "jdbc:" + engine + ":"
                            + Files.createTempDirectory(folder, "").resolve("twin.db");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        execute(setUp);
    }

    /** For files, only before any is opened. */
    void execute(Stream<String> statements) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements.toList()) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** @param tables those that are allowed, or null for all */
    Database open(String url, List<String> tables, List<String> deniedColumns) {
        return open(url, draft -> {
            draft.allowedTables = tables;
            draft.deniedColumns = deniedColumns;
        });
    }

    Database open(String url, Consumer<SqlConfigDraft> settings) {
        SqlConfigDraft draft = new SqlConfigDraft(url);
        settings.accept(draft);
        draft.allowWrites = true;
        draft.maxRows = 1000;
        Database database = new Database(DatabaseTarget.of(draft.config(), Path.of("")), "list_tables");
        opened.add(database);
        return database;
    }

    PreparedSql check(Database database, String sql) {
        return database.prepare(database.read(sql.replace("{schema}", schema), Set.of()), true, Principal.LOCAL);
    }

    Outcome guarded(Database database, String sql) {
        return outcome(() -> check(database, sql).run(Map.of(), true, null).text());
    }

    Outcome unguarded(Database database, String sql) {
        return outcome(() -> Unguarded.run(database, sql.replace("{schema}", schema), true));
    }

    private Outcome outcome(Supplier<String> call) {
        UnaryOperator<String> anonymous = text -> text.replaceAll("tollgate_\\p{XDigit}+", "twin");
        try {
            String json = anonymous.apply(call.get());
            return new Outcome(
                    null,
                    json,
                    Json.asList(Json.parseObject(json).get("rows")).stream()
                            .map(Json::write)
                            .sorted()
                            .toList());
        } catch (ToolException e) {
            return new Outcome(e.code(), anonymous.apply(e.getMessage()), List.of());
        }
    }

    @Override
    public void close() {
        opened.forEach(Database::close);
        if (scratch != null) {
            scratch.close();
        }
    }
}

package dev.tollgate.testkit;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An empty database on a test server, dropped on close. */
public final class ScratchDatabase implements AutoCloseable {
    private final String serverUrl;
    private final String name = "tollgate_" + UUID.randomUUID().toString().replace("-", "");
    private final String dropOptions;

    private ScratchDatabase(String serverUrl, String dropOptions) {
        this.serverUrl = serverUrl;
        this.dropOptions = dropOptions;
        execute(serverUrl, "CREATE DATABASE " + name);
    }

    public static ScratchDatabase postgres() {
        return new ScratchDatabase(Needs.postgresUrl(), " WITH (FORCE)");
    }

    /** Null for an engine that has no server. */
    public static @Nullable ScratchDatabase on(String engine) {
        return switch (engine) {
            case "postgres" -> postgres();
            case "pgvector" -> new ScratchDatabase(Needs.pgvectorUrl(), " WITH (FORCE)");
            case "mariadb" -> new ScratchDatabase(Needs.mariadbUrl(), "");
            case "mysql" -> new ScratchDatabase(Needs.mysqlUrl(), "");
            default -> null;
        };
    }

    public String name() {
        return name;
    }

    /** The JDBC URL, with credentials. */
    public String url() {
        return serverUrl.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + name);
    }

    public void execute(String sql) {
        execute(url(), sql);
    }

    @Override
    public void close() {
        execute(serverUrl, "DROP DATABASE IF EXISTS " + name + dropOptions);
    }

    private static void execute(String url, String sql) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}

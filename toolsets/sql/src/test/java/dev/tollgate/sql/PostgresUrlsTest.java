package dev.tollgate.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.dburl.PostgresConnector;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.connect.DatabaseAddresses;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With the same URL and environment, Tollgate gets the session that psql gets, or both are refused. */
class PostgresUrlsTest {
    private static final String SESSION = "SELECT concat_ws(' ', current_user, current_database(), inet_server_addr(),"
            + " version, client_dn, current_setting('search_path'), current_setting('application_name'))"
            + " FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

    @TempDir
    static Path folder;

    private static TlsServer server;

    @BeforeAll
    static void start() throws IOException {
        server = new TlsServer("postgres", folder);
        Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("passwords"), "*:*:shop:careful:pw\n*:*:shop:ann:p@ss\\:/+w\n"),
                PosixFilePermissions.fromString("rw-------"));
        Files.writeString(
                folder.resolve("services"), "[shop]\n# ours\ndbname=shop\nuser=ann\npassword=p@ss:/+w\n[x]\n");
        Files.copy(
                folder.resolve("other.crt"),
                Files.createDirectories(folder.resolve("wary/.postgresql")).resolve("root.crt"));
    }

    @AfterAll
    static void stop() throws Exception {
        if (server != null) {
            server.stop();
        }
    }

    static Stream<String> table() {
        return Resources.text(PostgresUrlsTest.class, "postgres-urls.txt")
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"));
    }

    @ParameterizedTest
    @MethodSource("table")
    void aUrlMeansWhatItMeansToPsql(String row) throws Exception {
        String[] fields = fill(row).split(" +\\| ", -1);
        Map<String, String> environment =
                new HashMap<>(Map.of("PGHOST", "127.0.0.1", "PGPORT", fill("{port}"), "HOME", folder.toString()));
        for (String pair : fields.length > 2 ? fields[2].split(" ", -1) : new String[0]) {
            environment.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
        }
        ProcessBuilder psql = new ProcessBuilder(Needs.program("psql").toString(), "-XwAtc", SESSION, fields[1]);
        psql.environment().clear();
        psql.environment().putAll(environment);
        Process process = psql.redirectErrorStream(true).start();
        String theirs = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(process.waitFor() == 0 ? "yes" : "no").as(row + theirs).isEqualTo(fields[0]);
        if (fields[0].equals("no")) {
            assertThatThrownBy(() -> session(fields[1], environment), "%s", row)
                    .isInstanceOfAny(ConfigException.class, SQLException.class)
                    .hasMessageNotContaining("p@ss");
        } else {
            // psql gives itself a spare name, over the URL's.
            assertThat(session(fields[1], environment).replace("spare", "psql"))
                    .as(row)
                    .isEqualTo(theirs.replace("spare", "psql"));
        }
    }

    @Test
    void theOptionsOfOrmsAreHonouredOrNamed() throws SQLException {
        String url = fill("postgres://{ann}@localhost:{port}/shop?");
        assertThat(session(url + "schema=Sales&sslmode=no-verify", Map.of())).contains("TLS", "\"Sales\"");
        assertThat(session(url + fill("sslaccept=strict&sslcert={dir}/ca.crt"), Map.of()))
                .contains("TLS");
        assertThatThrownBy(() -> session(url + "sslaccept=strict", Map.of())).hasMessageContaining("certif");
        assertThatThrownBy(() -> session(url + "sslrootcert=system", Map.of())).hasMessageContaining("certif");
        assertThatThrownBy(() -> session(url + "sslrootcert=system&sslmode=require", Map.of()))
                .hasMessageContaining("needs sslmode=verify-full");
        assertThatThrownBy(() -> session(url + "require_auth=md5", Map.of())).isInstanceOf(SQLException.class);
        assertThat(address(url + "pgbouncer=true&connection_limit=1&supa=x", Map.of())
                        .notes())
                .hasSize(2)
                .anyMatch(note -> note.contains("connection_limit") && note.contains("max_connections"))
                .anyMatch(note -> note.contains("supa"));
    }

    @Test
    void aJdbcUrlKeepsTheDriversMeaning() {
        DatabaseAddress address = address(
                "jdbc:postgresql://db/shop?ssl=false&socketTimeout=9&ApplicationName=a+b",
                Map.of("PGPORT", "6543", "PGPASSWORD", "hunter2"));
        assertThat(address.location()).isEqualTo("jdbc:postgresql://db/shop");
        assertThat(address.properties())
                .isEqualTo(Map.of("socketTimeout", "9", "ApplicationName", "a b", "password", "hunter2"));
        assertThat(address.secrets()).isEqualTo(List.of("hunter2"));
    }

    @Test
    void toolsetAndStoreWorkOverAUnixSocket() {
        String url = fill("postgres://boss@/shop?host={dir}/data&port={port}");
        try (Gate gate = Gate.builder()
                .home(folder.resolve("home"))
                .store(url)
                .toolset(SQLToolset.builder(url).build())
                .build()) {
            assertThat(Fixture.rows(gate, "SELECT length('" + "x".repeat(400_000) + "')"))
                    .isEqualTo("[[400000]]");
        }
    }

    private static String fill(String text) {
        return server.fill(text.replace("{ann}", "ann:p%40ss%3A%2F+w")
                .replace("{at}", "127.0.0.1:{port}")
                .replace("{socket}", URLEncoder.encode(folder.resolve("data").toString(), UTF_8)));
    }

    private static DatabaseAddress address(String url, Map<String, String> environment) {
        return DatabaseAddresses.parse(url, null, null, folder, environment);
    }

    private static String session(String url, Map<String, String> environment) throws SQLException {
        DatabaseAddress address = address(url, environment);
        try (Connection connection = PostgresConnector.open(
                        address.location(), address.with(Map.of("ApplicationName", "psql"), Map.of()));
                ResultSet row = connection.createStatement().executeQuery(SESSION)) {
            row.next();
            return row.getString(1);
        }
    }
}

package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ConfigException;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.connect.DatabaseAddresses;
import dev.tollgate.sql.internal.connect.MySqlConnector;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MySqlUrlsTest {
    @TempDir
    static Path folder;

    private static TlsServer server;

    @BeforeAll
    static void start() throws IOException {
        server = new TlsServer("mariadb", folder);
    }

    @AfterAll
    static void stop() throws Exception {
        if (server != null) {
            server.stop();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            careful:pw@127.0.0.1 |                                                  | TLSv1.3
            ann@127.0.0.1        | charset=utf8mb4&connect_timeout=5                | TLSv1.3
            127.0.0.1            | user=ann&password=pw&tls-version=TLSv1.2         | TLSv1.2
            ann:pw@127.0.0.1     | ssl-mode=DISABLED                                | plain
            ann:pw@127.0.0.1     | useSSL=false&serverTimezone=UTC                  | plain
            ann:pw@127.0.0.1     | useSSL=false&requireSSL=true                     | TLSv1.3
            ann:pw@127.0.0.1     | useSSL=true&verifyServerCertificate=false        | TLSv1.3
            ann:pw@127.0.0.1     | sslaccept=accept_invalid_certs                   | TLSv1.3
            ann:pw@localhost     | sslaccept=strict                                 | refused
            ann:pw@localhost     | ssl={"rejectUnauthorized":true}                  | refused
            ann:pw@localhost     | sslaccept=strict&sslcert={dir}/ca.crt            | TLSv1.3
            ann:pw@127.0.0.1     | ssl-ca={dir}/ca.crt                              | TLSv1.3
            ann:pw@127.0.0.1     | ssl_ca={dir}/other.crt                           | refused
            ann:pw@127.0.0.1     | ssl-ca={dir}/ca.crt&ssl-crl={dir}/revoked.crl    | refused
            ann:pw@127.0.0.1     | ssl-ca={dir}/ca.crt&ssl-mode=VERIFY_IDENTITY     | refused
            ann:pw@localhost     | ssl-ca={dir}/ca.crt&ssl-mode=VERIFY_IDENTITY     | TLSv1.3
            ann:pw@localhost     | sslMode=verify-full&serverSslCert={dir}/ca.crt   | TLSv1.3
            ann:pw@127.0.0.1     | ssl-mod=REQUIRED                                 | refused
            holder:@127.0.0.1    | password=                                        | refused
            holder@127.0.0.1     | password=&ssl-cert={dir}/rsa.crt&ssl-key={dir}/rsa.key | TLSv1.3
            ann:pw@localhost     | socket={dir}/data/socket                         | plain
            """)
    void aUrlGetsTheTlsThatItAsksFor(String who, String options, String expected) {
        String url = "mysql://" + who + ":{port}/shop" + (options == null ? "" : "?" + options);
        assertThat(tls(server.fill(url))).as(url).startsWith(expected);
    }

    @Test
    void aServerWithoutTlsIsUsedOnlyWhereTlsIsOptional() {
        assertThat(tls(Needs.mariadbUrl())).isEqualTo("plain");
        assertThat(tls(Needs.mariadbUrl() + "&ssl-mode=PREFERRED")).isEqualTo("plain");
        for (String option : new String[] {"requireSSL=true", "sslaccept=strict", "ssl-mode=REQUIRED", "tls=true"}) {
            assertThat(tls(Needs.mariadbUrl() + "&" + option)).contains("refused", "ssl not enabled");
        }
    }

    private static Connection open(String url) throws SQLException {
        DatabaseAddress address = DatabaseAddresses.parse(url, null, null, folder, Map.of("MYSQL_PWD", "pw"));
        return MySqlConnector.open(address.location(), address.with(Map.of(), Map.of()));
    }

    private static String tls(String url) {
        try (Connection connection = open(url);
                ResultSet row = connection.createStatement().executeQuery("SHOW STATUS LIKE 'Ssl_version'")) {
            row.next();
            return row.getString(2).isEmpty() ? "plain" : row.getString(2);
        } catch (SQLException | ConfigException e) {
            return "refused: " + e.getMessage();
        }
    }
}

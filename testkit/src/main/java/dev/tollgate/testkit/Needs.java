package dev.tollgate.testkit;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** Things that a test needs from its machine. Without one the test is skipped, or fails when {@code CI=true}. */
public final class Needs {
    private Needs() {}

    /** A JDBC URL, with credentials, of a PostgreSQL user who may create databases and roles. */
    public static String postgresUrl() {
        return variable("TOLLGATE_TEST_POSTGRES");
    }

    /** A JDBC URL, with credentials, of a MariaDB user who may create databases and users. */
    public static String mariadbUrl() {
        return variable("TOLLGATE_TEST_MARIADB");
    }

    /** The same for MySQL itself, with an option that lets MariaDB's driver log in, such as {@code sslMode=trust}. */
    public static String mysqlUrl() {
        return variable("TOLLGATE_TEST_MYSQL");
    }

    /** As {@link #postgresUrl}, on PostgreSQL 18 with pgvector. */
    public static String pgvectorUrl() {
        return variable("TOLLGATE_TEST_PGVECTOR");
    }

    /** The same database through a PgBouncer in transaction mode, which keeps one connection to it. */
    public static String throughPgBouncer(String postgresUrl) {
        String place = System.getenv().getOrDefault("TOLLGATE_TEST_PGBOUNCER", "");
        that(!place.isBlank(), "the host and port of a PgBouncer in TOLLGATE_TEST_PGBOUNCER");
        return postgresUrl.replaceFirst("//[^/?]+", "//" + place);
    }

    /** The root of the source tree. */
    public static Path projectRoot() {
        return Path.of(System.getProperty("tollgate.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** A file or folder of the public data sets, which are kept outside the source tree. */
    public static Path sharedData(String name) {
        Path path = projectRoot().resolve("../shared/data").resolve(name).normalize();
        that(Files.exists(path), "the data set " + path);
        return path;
    }

    /** An executable on the {@code PATH}. */
    public static Path program(String name) {
        Optional<Path> found = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), "the program " + name);
        return found.orElseThrow();
    }

    /** Any other condition; {@code what} completes the sentence "This test needs ...". */
    public static void that(boolean present, String what) {
        if (present) {
            return;
        }
        String message = "This test needs " + what + ".";
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(message);
        }
        System.err.println("Skipped: " + message);
        Assumptions.abort(message);
    }

    private static String variable(String name) {
        String value = System.getenv().getOrDefault(name, "");
        that(!value.isBlank(), "a JDBC URL in " + name);
        return value;
    }
}

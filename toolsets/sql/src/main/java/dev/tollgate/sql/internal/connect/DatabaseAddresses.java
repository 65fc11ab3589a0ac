package dev.tollgate.sql.internal.connect;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.dburl.PostgresAddress;
import dev.tollgate.internal.dburl.ServerUrl;
import dev.tollgate.internal.dburl.UrlOptions;
import dev.tollgate.sql.internal.connect.DatabaseAddress.Kind;
import dev.tollgate.sql.internal.files.DataFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads the URLs and file names that people have. No message repeats a text that could hold a password. */
public final class DatabaseAddresses {
    private static final Pattern EMBEDDED = Pattern.compile("(?is)(jdbc:)?(sqlite3?|duckdb):([^?]*)(?:\\?.*)?");
    private static final Pattern ANY_SECRET = Pattern.compile(
            "(?i)(?:password|pwd|secret|token)=(\\{[^}]+}|[^;&]+)|(?://[^/:@;]+:|:thin:[^/@]+/)([^;]+)@");

    private DatabaseAddresses() {}

    /** @throws ConfigException if the text is neither a URL nor the name of something that exists */
    public static DatabaseAddress parse(String url, @Nullable String user, @Nullable String password, Path directory) {
        DatabaseAddress address = parse(url, user, password, directory, System.getenv());
        address.notes()
                .forEach(
                        note -> LoggerFactory.getLogger(DatabaseAddresses.class).warn("{}", note));
        return address;
    }

    public static DatabaseAddress parse(
            String url,
            @Nullable String user,
            @Nullable String password,
            Path directory,
            Map<String, String> environment) {
        Map<String, String> credentials = new LinkedHashMap<>();
        if (user != null) {
            credentials.put("user", user);
        }
        if (password != null) {
            credentials.put("password", password);
        }
        boolean server = ServerUrl.hasScheme(url.strip());
        DatabaseAddress place =
                server ? server(url.strip(), credentials, directory, environment) : read(url.strip(), directory);
        return new DatabaseAddress(
                place.kind(),
                place.location(),
                server ? place.properties() : credentials,
                Stream.concat(place.secrets().stream(), Stream.ofNullable(password))
                        .filter(secret -> !secret.isEmpty())
                        .distinct()
                        .sorted(Comparator.comparingInt(String::length).reversed())
                        .toList(),
                place.notes());
    }

    private static DatabaseAddress read(String url, Path directory) {
        Matcher embedded = EMBEDDED.matcher(url);
        if (embedded.matches()) {
            Kind kind = embedded.group(2).equalsIgnoreCase("duckdb") ? Kind.DUCKDB : Kind.SQLITE;
            String name = embedded.group(3).replaceFirst("^file:", "");
            boolean memory = name.isEmpty() || name.endsWith(":memory:");
            return at(
                    kind,
                    memory
                            ? ""
                            : embeddedFile(name, embedded.group(1) != null, directory)
                                    .toString());
        }
        if (url.regionMatches(true, 0, "jdbc:", 0, 5)) {
            List<String> secrets = ANY_SECRET
                    .matcher(url)
                    .results()
                    .map(found -> requireNonNullElse(found.group(1), found.group(2)))
                    .toList();
            return new DatabaseAddress(Kind.OTHER, url, Map.of(), secrets, List.of());
        }
        Path file = path(url, directory);
        if (url.isEmpty() || !Files.exists(file)) {
            throw url.isEmpty() || url.matches("(?s).*[@=].*|\\w[\\w+]+:.*")
                    ? malformed()
                    : new ConfigException("url", "There is no file or folder " + file + ".");
        }
        return at(kindOf(file), file.toString());
    }

    /** Some tools write an absolute path with three slashes, and others a relative one. */
    private static Path embeddedFile(String name, boolean jdbc, Path directory) {
        Path file = path(name.startsWith("//") ? name.substring(2) : name, directory);
        if (!jdbc && name.startsWith("///") && !Files.exists(file)) {
            Path relative = path(name.substring(3), directory);
            return Files.exists(relative) ? relative : file;
        }
        return file;
    }

    private static DatabaseAddress server(
            String text, Map<String, String> credentials, Path directory, Map<String, String> environment) {
        ServerUrl url = ServerUrl.parse(text).orElseThrow(DatabaseAddresses::malformed);
        UrlOptions options = new UrlOptions("url", directory);
        if (!url.postgres()) {
            return MySqlOptions.address(url, options, credentials, environment);
        }
        PostgresAddress address = PostgresAddress.of(url, options, credentials, environment);
        Map<String, String> properties = new LinkedHashMap<>(address.properties());
        String schema = address.schema();
        if (!schema.isEmpty()) {
            // Prisma means the name as written, and PostgreSQL would fold it.
            properties.put("currentSchema", schema.matches("\\w*[A-Z]\\w*") ? '"' + schema + "\"," + schema : schema);
        }
        return new DatabaseAddress(Kind.POSTGRES, address.jdbcUrl(), properties, address.secrets(), address.notes());
    }

    private static Kind kindOf(Path file) {
        if (Files.isDirectory(file) || DataFormat.of(file).isPresent()) {
            return Kind.DATA_FILES;
        }
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new ConfigException("url", "The file " + file + " cannot be read.", e);
        }
        if (start.startsWith("DUCK", 8)) {
            return Kind.DUCKDB;
        }
        if (start.isEmpty() || start.startsWith("SQLite format 3")) {
            return Kind.SQLITE;
        }
        throw new ConfigException(
                "url",
                file + " is neither a SQLite or DuckDB database, nor a file whose name ends in .csv, .tsv, .parquet,"
                        + " .txt, .json, .jsonl, .xlsx, .xls, .ods or .gz. Save it in one of these forms.");
    }

    private static Path path(String name, Path directory) {
        try {
            return directory
                    .resolve(name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name)
                    .toAbsolutePath()
                    .normalize();
        } catch (InvalidPathException e) {
            throw malformed();
        }
    }

    private static DatabaseAddress at(Kind kind, String location) {
        return new DatabaseAddress(kind, location, Map.of(), List.of(), List.of());
    }

    private static ConfigException malformed() {
        return new ConfigException(
                "url",
                "The url is neither a database URL nor an existing file; it is not shown, as it may hold a password."
                        + " Write one like postgres://user@host:5432/shop, mysql://user@host/shop or jdbc:...");
    }
}

package dev.tollgate.sql.internal.connect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.sql.internal.connect.Address.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the URLs and file names that people have. No message repeats a text that could hold a password. */
public final class Addresses {
    private static final Pattern SERVER = Pattern.compile(
            "(?is)(jdbc:)?(postgres(?:ql)?|mysql|mariadb)(?:\\+\\w+)?(:(?:sequential|replication|loadbalance))?://(.*)");
    private static final String HOST = "(?:[\\w.-]+|\\[[\\w:.%]+])(?::\\d{1,5})?";
    private static final Pattern PLACE =
            Pattern.compile("(?s)(" + HOST + "(?:," + HOST + ")*)?(?:/([^?@]*))?(?:\\?((?:[\\w.-]+=[^&]*&?)*))?");
    private static final Pattern EMBEDDED = Pattern.compile("(?is)(jdbc:)?(sqlite3?|duckdb):([^?]*)(?:\\?.*)?");
    private static final Pattern ANY_SECRET = Pattern.compile(
            "(?i)(?:password|pwd|secret|token)=(\\{[^}]+}|[^;&]+)|(?://[^/:@;]+:|:thin:[^/@]+/)([^;]+)@");
    private static final Pattern DATA_FILE = Pattern.compile("(?i).*\\.(csv|tsv|tab|parquet|json|jsonl|ndjson|xlsx)");

    private final Map<String, String> properties = new LinkedHashMap<>();
    private final Set<String> secrets = new HashSet<>();

    private Addresses() {}

    /** @throws ConfigException if the text is neither a URL nor the name of something that exists */
    public static Address parse(String url, @Nullable String user, @Nullable String password, Path directory) {
        Addresses reader = new Addresses();
        Address place = reader.read(url.strip(), directory);
        if (user != null) {
            reader.properties.put("user", user);
        }
        if (password != null) {
            reader.put("password", password, password);
        }
        return new Address(
                place.kind(),
                place.location(),
                reader.properties,
                reader.secrets.stream()
                        .filter(secret -> !secret.isEmpty())
                        .sorted(Comparator.comparingInt(String::length).reversed())
                        .toList());
    }

    public static boolean isDataFile(Path file) {
        return DATA_FILE.matcher(String.valueOf(file.getFileName())).matches();
    }

    private Address read(String url, Path directory) {
        Matcher server = SERVER.matcher(url);
        if (server.matches()) {
            return server(server);
        }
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
            ANY_SECRET
                    .matcher(url)
                    .results()
                    .forEach(found -> secrets.add(requireNonNullElse(found.group(1), found.group(2))));
            return at(Kind.OTHER, url);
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

    private Address server(Matcher url) {
        boolean postgres = url.group(2).toLowerCase(Locale.ROOT).startsWith("postgres");
        String rest = url.group(4);
        Matcher place = PLACE.matcher(rest);
        int at = rest.length();
        // A password may hold any character, so the credentials end at whichever @ leaves a well-formed rest.
        while (!place.matches()) {
            at = rest.lastIndexOf('@', at - 1);
            if (at < 0) {
                throw malformed();
            }
            place = PLACE.matcher(rest.substring(at + 1));
        }
        if (at < rest.length()) {
            String[] credentials = rest.substring(0, at).split(":", 2);
            properties.put("user", decode(credentials[0]));
            if (credentials.length > 1) {
                put("password", credentials[1], decode(credentials[1]));
            }
        }
        boolean jdbc = url.group(1) != null;
        for (String pair : requireNonNullElse(place.group(3), "").split("&", -1)) {
            String[] option = pair.split("=", 2);
            if (option.length > 1) {
                // Each JDBC driver's own rule: PostgreSQL's decodes as a form does, MariaDB's not at all.
                String value = !jdbc ? decode(option[1]) : postgres ? decode(option[1].replace('+', ' ')) : option[1];
                option(option[0], option[1], value, postgres);
            }
        }
        String hosts = requireNonNullElse(place.group(1), "localhost");
        String scheme = postgres ? "jdbc:postgresql" : "jdbc:mariadb" + requireNonNullElse(url.group(3), "");
        return at(
                postgres ? Kind.POSTGRES : Kind.MYSQL,
                scheme + "://" + hosts + "/" + requireNonNullElse(place.group(2), ""));
    }

    /** An option that the driver did not know by its other name would silently leave TLS off. */
    private void option(String key, String written, String value, boolean postgres) {
        String lower = key.toLowerCase(Locale.ROOT);
        if (!postgres && (lower.equals("sslmode") || lower.equals("ssl-mode") || lower.equals("ssl"))) {
            String mode = value.toLowerCase(Locale.ROOT).replace('_', '-');
            properties.put(
                    "sslMode",
                    switch (mode) {
                        case "disabled", "false" -> "disable";
                        case "require", "required", "preferred" -> "trust";
                        case "verify-identity", "true" -> "verify-full";
                        default -> mode;
                    });
        } else if (postgres && lower.equals("schema")) {
            properties.put("currentSchema", value);
        } else {
            put(key, written, value);
        }
    }

    private void put(String key, String written, String value) {
        properties.put(key, value);
        if (key.toLowerCase(Locale.ROOT).contains("password")) {
            secrets.add(written);
            secrets.add(value);
        }
    }

    private static Kind kindOf(Path file) {
        if (Files.isDirectory(file) || isDataFile(file)) {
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
                        + " .json, .jsonl or .xlsx. Save it in one of these forms.");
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

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            return text;
        }
    }

    private static Address at(Kind kind, String location) {
        return new Address(kind, location, Map.of(), List.of());
    }

    private static ConfigException malformed() {
        return new ConfigException(
                "url",
                "The url is neither a database URL nor an existing file; it is not shown, as it may hold a password."
                        + " Write one like postgres://user@host:5432/shop, mysql://user@host/shop or jdbc:...");
    }
}

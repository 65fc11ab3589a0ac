package dev.tollgate.internal.dburl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Fills in what a URL leaves open, as libpq does: from the service file, and then from the environment. */
final class LibpqDefaults {
    /** The options whose variable is PG and their name. */
    private static final List<String> REGULAR = List.of(
            "host",
            "hostaddr",
            "port",
            "user",
            "password",
            "passfile",
            "options",
            "channel_binding",
            "require_auth",
            "sslmode",
            "sslnegotiation",
            "sslcert",
            "sslcertmode",
            "sslkey",
            "sslrootcert",
            "sslcrl",
            "sslcrldir",
            "sslsni",
            "requirepeer",
            "ssl_min_protocol_version",
            "ssl_max_protocol_version",
            "gssencmode",
            "krbsrvname",
            "client_encoding",
            "target_session_attrs",
            "load_balance_hosts");

    private static final Map<String, String> IRREGULAR =
            Map.of("dbname", "PGDATABASE", "application_name", "PGAPPNAME", "connect_timeout", "PGCONNECT_TIMEOUT");
    private static final Set<String> PLACE = Set.of("host", "hostaddr", "port", "dbname");

    private LibpqDefaults() {}

    /** @param placed whether the URL says where the database is, also by what it leaves out */
    static void fill(UrlOptions options, Map<String, String> environment, boolean placed) {
        String named = options.take("service");
        String service = named.isEmpty() && !placed ? environment.getOrDefault("PGSERVICE", "") : named;
        if (!service.isEmpty()) {
            service(options, service, environment);
        }
        List<String> names = new ArrayList<>(REGULAR);
        names.addAll(IRREGULAR.keySet());
        for (String name : names) {
            String value = environment.get(
                    IRREGULAR.getOrDefault(name, "PG" + UrlOptions.plain(name).toUpperCase(Locale.ROOT)));
            if (value != null && !(placed && PLACE.contains(name))) {
                options.putIfAbsent(name, value);
            }
        }
        if (environment.getOrDefault("PGREQUIRESSL", "").startsWith("1")) {
            options.putIfAbsent("sslmode", "require");
        }
    }

    static Path home(Map<String, String> environment) {
        return Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
    }

    private static void service(UrlOptions options, String service, Map<String, String> environment) {
        List<Path> files = List.of(
                home(environment).resolve(".pg_service.conf"),
                Path.of(environment.getOrDefault("PGSYSCONFDIR", "/etc/postgresql-common"), "pg_service.conf"));
        Path own = environment.containsKey("PGSERVICEFILE") ? Path.of(environment.get("PGSERVICEFILE")) : files.get(0);
        for (Path file : List.of(own, files.get(1))) {
            List<String> section = lines(options, file).stream()
                    .map(String::strip)
                    .dropWhile(line -> !line.equals("[" + service + "]"))
                    .toList();
            if (!section.isEmpty()) {
                section.stream()
                        .skip(1)
                        .takeWhile(line -> !line.startsWith("["))
                        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                        .map(line -> line.split("=", 2))
                        .forEach(pair -> {
                            if (pair.length < 2) {
                                throw options.error(
                                        "Each line under [" + service + "] in " + file + " must look like name=value.");
                            }
                            options.putIfAbsent(pair[0].strip(), pair[1]);
                        });
                return;
            }
        }
        throw options.error("The service \"" + service + "\" is not defined in " + own + ". Add it there.");
    }

    private static List<String> lines(UrlOptions options, Path file) {
        try {
            return Files.exists(file) ? Files.readAllLines(file) : List.of();
        } catch (IOException e) {
            throw options.error("The service file " + file + " cannot be read.");
        }
    }
}

package dev.tollgate.internal.dburl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ConfigException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.postgresql.PGProperty;

/**
 * What a URL means to libpq, in the terms of the JDBC driver. No password is in {@code jdbcUrl}.
 *
 * @param schema the value of {@code ?schema=}, or empty
 * @param notes what has no effect
 */
public record PostgresAddress(
        String jdbcUrl, Map<String, String> properties, String schema, List<String> secrets, List<String> notes) {
    private static final String SOCKETS = "/var/run/postgresql";
    private static final Map<String, String> LEVELS =
            Map.of("disable", "disable", "allow", "allow", "prefer", "prefer", "require", "require");
    private static final Map<String, String> SERVER_TYPES = Map.of(
            "any", "any",
            "read-write", "primary",
            "primary", "primary",
            "read-only", "secondary",
            "standby", "secondary",
            "prefer-standby", "preferSecondary");

    /**
     * @param options empty, for the URL's to go into
     * @param credentials a user and a password that win over the URL's
     * @throws ConfigException if an option is wrong, or asks for a protection that cannot be given
     */
    public static PostgresAddress of(
            ServerUrl url, UrlOptions options, Map<String, String> credentials, Map<String, String> environment) {
        url.options().forEach((name, value) -> put(options, name, value, url.jdbc()));
        credentials.forEach(options::put);
        // To the driver, a JDBC URL without a port means 5432, whatever the environment says.
        LibpqDefaults.fill(options, environment, url.jdbc() && options.has("host"));
        Map<String, String> properties = new LinkedHashMap<>();
        String user = options.take("user");
        String database = options.take("dbname");
        set(properties, "user", user);
        set(properties, "password", options.take("password"));
        List<String> hosts = new ArrayList<>();
        String place = place(options, url.jdbc(), hosts, properties);
        boolean local = hosts.stream().allMatch(host -> host.startsWith("/"));
        if (hosts.stream().anyMatch(host -> host.startsWith("/"))) {
            options.refuse("requirepeer", "Connect over TCP with sslmode=verify-full, or remove it.");
        }
        options.ignore("requirepeer", "it applies only to Unix sockets");
        PostgresTls.configure(options, local, environment, properties);
        session(options, hosts.size(), properties);
        PasswordFile.configure(options.take("passfile"), hosts, environment, properties);
        String schema = options.take("schema");
        List<String> notes = options.finish(options.isEmpty() ? List.of() : driverNames(), properties);
        List<String> secrets = new ArrayList<>(url.secrets());
        secrets.add(properties.getOrDefault("password", ""));
        secrets.add(properties.getOrDefault("sslpassword", ""));
        secrets.removeIf(String::isEmpty);
        return new PostgresAddress(
                "jdbc:postgresql://" + place + "/" + URLEncoder.encode(database, UTF_8),
                properties,
                schema,
                secrets,
                notes);
    }

    /** Gives the spellings of other tools libpq's names. */
    private static void put(UrlOptions options, String name, String value, boolean jdbc) {
        switch (UrlOptions.plain(name)) {
            case "database", "pgdbname" -> options.put("dbname", value);
            case "username" -> options.put("user", value);
            case "searchpath" -> options.put("currentSchema", value);
            // Form encoding writes a space as +, which could mean nothing else here.
            case "options" -> options.put(name, value.replaceAll("(?<=-c)\\+|\\+(?=-[-c])", " "));
            case "requiressl" -> options.put("sslmode", value.matches("1|true") ? "require" : "prefer");
            case "ssl" -> {
                if (jdbc && value.matches("(?i)true|")) {
                    options.putIfAbsent("sslmode", "verify-full");
                } else if (!value.matches("(?i)false|0")) {
                    options.put("sslmode", value.matches("(?i)true|1|") ? "require" : value);
                }
            }
            default -> options.put(name, value);
        }
    }

    /** The driver's list of hosts. Those of libpq, each with its port, go into {@code hosts}. */
    private static String place(UrlOptions options, boolean jdbc, List<String> hosts, Map<String, String> properties) {
        List<String> names = split(options.take("host"));
        List<String> addresses = split(options.take("hostaddr"));
        List<String> ports = split(options.take("port"));
        int count = Math.max(1, Math.max(names.size(), addresses.size()));
        if ((ports.size() > 1 && ports.size() != count)
                || (!names.isEmpty() && !addresses.isEmpty() && names.size() != addresses.size())) {
            throw options.error("host, hostaddr and port must list as many entries each, or one port for all.");
        }
        StringJoiner place = new StringJoiner(",");
        for (int i = 0; i < count; i++) {
            String given = ports.isEmpty() ? "" : ports.get(Math.min(i, ports.size() - 1));
            String port = given.isEmpty() ? "5432" : given;
            if (!port.matches("\\d{1,5}") || Integer.parseInt(port) < 1 || Integer.parseInt(port) > 65_535) {
                throw options.error("A port must be a number from 1 to 65535.");
            }
            String address = addresses.isEmpty() ? "" : addresses.get(i);
            String name = names.isEmpty() || names.get(i).isEmpty() ? address : names.get(i);
            if (name.isEmpty() && !jdbc && Files.exists(Path.of(SOCKETS, ".s.PGSQL." + port))) {
                // As psql does; TCP follows, for a server whose rules admit this user only there.
                hosts.add(SOCKETS + ":" + port);
                place.add(RoutedSockets.toFile(SOCKETS + "/.s.PGSQL." + port, properties));
            }
            String host = name.isEmpty() ? "localhost" : name.startsWith("/") && !address.isEmpty() ? address : name;
            hosts.add(host + ":" + port);
            if (host.startsWith("/")) {
                place.add(RoutedSockets.toFile(host + "/.s.PGSQL." + port, properties));
                continue;
            }
            if (!host.matches("[\\w.:%-]+")) {
                throw options.error("A host must be a name, an IP address, or the folder of a Unix socket.");
            }
            if (!address.isEmpty() && !address.equals(host)) {
                RoutedSockets.toAddress(host, port, address, properties);
            }
            place.add((host.contains(":") ? "[" + host + "]" : host) + (given.isEmpty() ? "" : ":" + port));
        }
        return place.toString();
    }

    private static void session(UrlOptions options, int hosts, Map<String, String> properties) {
        set(properties, "ApplicationName", options.take("application_name", "fallback_application_name"));
        set(properties, "options", options.take("options"));
        set(properties, "channelBinding", options.take("channel_binding", LEVELS));
        set(properties, "gssEncMode", options.take("gssencmode", LEVELS));
        set(properties, "requireAuth", options.take("require_auth"));
        set(properties, "kerberosServerName", options.take("krbsrvname"));
        set(properties, "targetServerType", options.take("target_session_attrs", SERVER_TYPES));
        set(properties, "tcpKeepAlive", options.take("keepalives", Map.of("0", "false", "1", "true")));
        set(
                properties,
                "loadBalanceHosts",
                options.take(
                        "load_balance_hosts",
                        Map.of("disable", "false", "false", "false", "random", "true", "true", "true")));
        String timeout = options.takeNumber("connect_timeout");
        if (!timeout.isEmpty()) {
            properties.put("connectTimeout", timeout);
            properties.put("loginTimeout", String.valueOf(Math.max(15, Long.parseLong(timeout) * hosts)));
        }
        set(properties, "prepareThreshold", options.take("pgbouncer", Map.of("true", "0", "false", "")));
        String encoding = options.take("client_encoding");
        if (!encoding.matches("(?i)utf-?8|unicode|auto|")) {
            options.put("client_encoding", encoding);
            options.ignore("client_encoding", "text always travels as UTF-8");
        }
        for (String name : List.of("keepalives_idle", "keepalives_interval", "keepalives_count", "tcp_user_timeout")) {
            options.ignore(name, "the operating system's setting applies");
        }
    }

    private static List<String> driverNames() {
        return Arrays.stream(PGProperty.values()).map(PGProperty::getName).toList();
    }

    private static List<String> split(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
    }

    static void set(Map<String, String> properties, String name, String value) {
        if (!value.isEmpty()) {
            properties.put(name, value);
        }
    }

    @Override
    public String toString() {
        return jdbcUrl;
    }
}

package dev.tollgate.sql.internal.connect;

import dev.tollgate.internal.dburl.RoutedSockets;
import dev.tollgate.internal.dburl.ServerUrl;
import dev.tollgate.internal.dburl.TlsFiles;
import dev.tollgate.internal.dburl.UrlOptions;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.util.options.OptionAliases;

/** What a URL means to MySQL's client and to the usual libraries, in the terms of MariaDB's driver. */
final class MySqlOptions {
    /** Not a mode of the driver: {@link MySqlConnector} tries TLS first. */
    static final String PREFERRED = "preferred";

    private static final List<String> BY_STRENGTH =
            List.of("", "disable", PREFERRED, "trust", "verify-ca", "verify-full");
    private static final Map<String, String> MODES = Map.ofEntries(
            Map.entry("disable", "disable"),
            Map.entry("disabled", "disable"),
            Map.entry("false", "disable"),
            Map.entry("0", "disable"),
            Map.entry("allow", PREFERRED),
            Map.entry("prefer", PREFERRED),
            Map.entry("preferred", PREFERRED),
            Map.entry("require", "trust"),
            Map.entry("required", "trust"),
            Map.entry("trust", "trust"),
            Map.entry("skip-verify", "trust"),
            Map.entry("{\"rejectunauthorized\":false}", "trust"),
            Map.entry("verify-ca", "verify-ca"),
            Map.entry("verify-full", "verify-full"),
            Map.entry("verify-identity", "verify-full"),
            Map.entry("true", "verify-full"),
            Map.entry("1", "verify-full"),
            Map.entry("{\"rejectunauthorized\":true}", "verify-full"));

    private final UrlOptions options;
    private final Map<String, String> properties = new LinkedHashMap<>();

    private MySqlOptions(UrlOptions options) {
        this.options = options;
    }

    static DatabaseAddress address(
            ServerUrl url, UrlOptions options, Map<String, String> credentials, Map<String, String> environment) {
        url.options().forEach(options::put);
        credentials.forEach(options::put);
        Map<String, String> variables = url.jdbc()
                ? Map.of("password", "MYSQL_PWD")
                : Map.of("password", "MYSQL_PWD", "host", "MYSQL_HOST", "port", "MYSQL_TCP_PORT");
        variables.forEach((name, variable) -> options.putIfAbsent(name, environment.getOrDefault(variable, "")));
        return new MySqlOptions(options).read(url);
    }

    private DatabaseAddress read(ServerUrl url) {
        set("user", options.take("user", "username"));
        set("password", options.take("password"));
        String database = options.take("database", "db", "dbname");
        boolean simple = database.matches("[\\w$-]*");
        set("database", simple ? "" : database);
        String socket = options.take("socket", "unix_socket", "socketPath", "localSocket")
                .replaceFirst("^\\((.*)\\)$", "$1");
        String hosts = hosts(socket);
        // Each attempt of a failover mode takes minutes to give up, so there the driver's default stays.
        tls(url.failover().isEmpty() && !properties.containsKey("socketFactory") ? PREFERRED : "disable");
        // The driver counts milliseconds under its own name, and every other tool seconds.
        boolean millis = url.options().containsKey("connectTimeout");
        String timeout = options.takeNumber("connect_timeout");
        set("connectTimeout", timeout.isEmpty() || millis ? timeout : timeout + "000");
        if (!url.options().containsKey("socketTimeout")) {
            options.ignore("socket_timeout", "set timeout instead");
        }
        set("allowPublicKeyRetrieval", flag("get-server-public-key", "true", ""));
        set("serverRsaPublicKeyFile", options.takeFile("server-public-key-path"));
        set("useCompression", flag("compress", "true", ""));
        set("initSql", options.take("init-command"));
        for (String name : List.of("charset", "characterEncoding", "default-character-set")) {
            String charset = options.take(name);
            options.put(name, charset.matches("(?i)utf-?8.*") ? "" : charset);
            options.ignore(name, "text always travels as UTF-8");
        }
        List<String> notes = options.finish(driverNames(), properties);
        List<String> secrets = new ArrayList<>(url.secrets());
        secrets.add(properties.getOrDefault("password", ""));
        return new DatabaseAddress(
                DatabaseAddress.Kind.MYSQL,
                "jdbc:mariadb" + url.failover() + "://" + hosts + "/" + (simple ? database : ""),
                properties,
                secrets,
                notes);
    }

    private String hosts(String socket) {
        String[] names = options.take("host").split(",", -1);
        String[] ports = options.take("port").split(",", -1);
        String file = socket.isEmpty() && names[0].startsWith("/") ? names[0] : socket;
        // As MySQL's client has it, a socket is for localhost alone.
        if (!file.isEmpty() && names[0].matches("localhost|/.*|")) {
            String standIn = RoutedSockets.toFile(Path.of(file).toAbsolutePath().toString(), properties);
            properties.put("socketFactory", MySqlSockets.class.getName());
            return standIn;
        }
        options.put("socket", socket);
        options.ignore("socket", "the host is not localhost");
        StringJoiner hosts = new StringJoiner(",");
        for (int i = 0; i < names.length; i++) {
            String port = ports[Math.min(i, ports.length - 1)];
            if (!names[i].matches("[\\w.:%-]*") || !port.matches("\\d{0,5}")) {
                throw options.error("A host must be a name or an IP address, and a port a number.");
            }
            String host = names[i].isEmpty() ? "localhost" : names[i].contains(":") ? "[" + names[i] + "]" : names[i];
            hosts.add(port.isEmpty() ? host : host + ":" + port);
        }
        return hosts.toString();
    }

    /** Where options disagree, the strongest wins. */
    private void tls(String usual) {
        String key = options.takeFile("ssl-key", "sslidentity");
        String certificate = options.takeFile("ssl-cert");
        String roots = options.takeFile("ssl-ca", "ssl-capath", "sslrootcert");
        // Without a key of its own it is the server's certificate, as Prisma has it.
        roots = roots.isEmpty() && key.matches("(?i)|.*\\.(p12|pfx)") ? certificate : roots;
        String legacy = flag("useSSL", "verify-full", "disable");
        boolean on = legacy.equals("verify-full");
        String mode = Stream.of(
                        options.take("ssl-mode", MODES),
                        options.take("ssl", MODES),
                        options.take("tls", MODES),
                        options.take("sslaccept", Map.of("strict", "verify-full", "accept-invalid-certs", "trust")),
                        flag("ssl_disabled", "disable", ""),
                        flag("requireSSL", "trust", ""),
                        flag("trustServerCertificate", on ? "trust" : "", ""),
                        flag("disableSslHostnameVerification", on ? "verify-ca" : "", ""),
                        flag("verifyServerCertificate", "verify-ca", on ? "trust" : ""),
                        flag("ssl_verify_cert", "verify-ca", ""),
                        flag("ssl_verify_identity", "verify-full", ""),
                        flag("ssl_check_hostname", "verify-full", ""),
                        flag("ssl-verify-server-cert", "verify-full", ""))
                .max(Comparator.comparingInt(BY_STRENGTH::indexOf))
                .filter(strongest -> !strongest.isEmpty())
                .orElse(legacy);
        if (mode.isEmpty()) {
            mode = !roots.isEmpty() ? "verify-ca" : options.has("credentialType") ? "" : usual;
        }
        set("sslMode", mode.equals(PREFERRED) && !key.isEmpty() ? "trust" : mode);
        String revoked = options.takeFile("ssl-crl", "ssl-crlpath");
        if (!mode.startsWith("verify")) {
            options.put("ssl-ca", roots);
            options.ignore("ssl-ca", "only ssl-mode=VERIFY_CA or VERIFY_IDENTITY checks the server");
        }
        if (!revoked.isEmpty() && (roots.isEmpty() || !mode.startsWith("verify"))) {
            throw options.error("ssl-crl needs ssl-ca, and ssl-mode=VERIFY_CA or VERIFY_IDENTITY.");
        }
        set(TlsFiles.ROOTS, mode.startsWith("verify") ? roots : "");
        set(TlsFiles.REVOKED, revoked);
        set(TlsFiles.KEY, key);
        set(TlsFiles.CERTIFICATE, key.isEmpty() ? "" : certificate);
        set(TlsFiles.PASSWORD, options.take("sslpassword"));
        set("tlsSocketType", (roots + key).isEmpty() ? "" : MySqlTls.TYPE);
        set("enabledSslProtocolSuites", options.take("tls-version", "tls-versions", "enabledTLSProtocols"));
    }

    private String flag(String name, String ifOn, String ifOff) {
        return options.take(
                name, Map.of("true", ifOn, "1", ifOn, "yes", ifOn, "false", ifOff, "0", ifOff, "no", ifOff));
    }

    private List<String> driverNames() {
        if (options.isEmpty()) {
            return List.of();
        }
        // The driver finds its options by these fields too. Its credential plug-ins read the others.
        return Stream.of(
                        Arrays.stream(Configuration.Builder.class.getDeclaredFields())
                                .map(Field::getName)
                                .filter(name -> !name.startsWith("_")),
                        OptionAliases.OPTIONS_ALIASES.keySet().stream(),
                        Stream.of("userKey", "pwdKey", "region", "accessKeyId", "secretKey", "disableSslContextCache"))
                .flatMap(names -> names)
                .toList();
    }

    private void set(String name, String value) {
        if (!value.isEmpty()) {
            properties.put(name, value);
        }
    }
}

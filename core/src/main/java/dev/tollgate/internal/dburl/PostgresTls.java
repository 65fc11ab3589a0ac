package dev.tollgate.internal.dburl;

import static dev.tollgate.internal.dburl.PostgresAddress.set;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.postgresql.ssl.WrappedFactory;

/** TLS by libpq's rules. The driver's own factory knows no system roots, revocation lists or protocol limits. */
public final class PostgresTls extends WrappedFactory {
    private static final String PROTOCOLS = "tollgate.protocols";
    private static final String NO_SNI = "tollgate.nosni";
    private static final List<String> VERSIONS = List.of("TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3");
    private static final Map<String, String> VERSION_NUMBERS =
            Map.of("tlsv1", "0", "tlsv1.1", "1", "tlsv1.2", "2", "tlsv1.3", "3");
    private static final Map<String, String> MODES = Map.of(
            "disable", "disable",
            "allow", "allow",
            "prefer", "prefer",
            "require", "require",
            "no-verify", "require",
            "verify-ca", "verify-ca",
            "verify-full", "verify-full");

    private final Properties properties;

    /** The driver calls this for each connection, and checks the host's name itself. */
    public PostgresTls(Properties properties) throws GeneralSecurityException, IOException {
        this.properties = properties;
        TlsFiles files = new TlsFiles(properties);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(files.keyManagers(), files.trustManagers(), null);
        factory = context.getSocketFactory();
    }

    /** @param local whether every host is a Unix socket, over which libpq uses no TLS */
    static void configure(
            UrlOptions options, boolean local, Map<String, String> environment, Map<String, String> properties) {
        String mode = options.take("sslmode", MODES);
        String accept = options.take("sslaccept", Map.of("strict", "verify-full", "accept-invalid-certs", "require"));
        if (accept.equals("verify-full") && mode.equals("disable")) {
            throw options.error("sslaccept=strict contradicts sslmode=disable. Remove one.");
        }
        mode = accept.equals("verify-full") ? accept : mode;
        set(properties, "sslNegotiation", options.take("sslnegotiation"));
        if (local || mode.equals("disable")) {
            properties.put("sslmode", "disable");
            for (String name : List.of("sslrootcert", "sslcert", "sslkey", "sslidentity", "sslcrl", "sslcrldir")) {
                options.ignore(name, local ? "a Unix socket has no TLS" : "sslmode is disable");
            }
            versions(options);
            options.take("sslpassword", "sslsni", "sslcertmode", "sslcompression");
            return;
        }
        if (options.has("sslfactory") || options.has("sslpasswordcallback")) {
            // The driver gets the options that it knows, and the others are refused.
            set(properties, "sslmode", mode);
            return;
        }
        int before = properties.size();
        Path folder = LibpqDefaults.home(environment).resolve(".postgresql");
        identity(options, folder, properties);
        String checked = trust(options, mode, !accept.isEmpty(), folder, properties);
        set(properties, PROTOCOLS, versions(options));
        set(properties, NO_SNI, options.take("sslsni", Map.of("0", "true", "1", "")));
        options.ignore("sslcompression", "TLS is never compressed");
        if (properties.size() > before) {
            properties.put("sslfactory", PostgresTls.class.getName());
        }
        set(properties, "sslmode", checked);
    }

    private static void identity(UrlOptions options, Path folder, Map<String, String> properties) {
        String certificate = options.takeFile("sslcert");
        String key = options.takeFile("sslkey", "sslidentity");
        boolean bundle = key.matches("(?i).*\\.(p12|pfx)");
        key = key.isEmpty() ? existing(folder, "postgresql.key", "postgresql.pk8") : key;
        if (!certificate.isEmpty() && (key.isEmpty() || bundle)) {
            // Without a key of its own it is the server's certificate, as Prisma has it.
            options.putIfAbsent("sslrootcert", certificate);
        }
        certificate = certificate.isEmpty() ? existing(folder, "postgresql.crt") : certificate;
        String password = options.take("sslpassword");
        String use = options.take("sslcertmode", Map.of("disable", "disable", "allow", ""));
        if (use.isEmpty() && !key.isEmpty() && (bundle || !certificate.isEmpty())) {
            set(properties, TlsFiles.CERTIFICATE, certificate);
            set(properties, TlsFiles.KEY, key);
            set(properties, TlsFiles.PASSWORD, password);
        }
    }

    /** Returns the mode for the driver. */
    private static String trust(
            UrlOptions options, String mode, boolean prisma, Path folder, Map<String, String> properties) {
        String named = options.take("sslrootcert");
        if (named.equals(TlsFiles.SYSTEM) && !mode.isEmpty() && !mode.equals("verify-full")) {
            throw options.error("sslrootcert=system needs sslmode=verify-full, as anyone can get such a certificate.");
        }
        options.put("sslrootcert", named.equals(TlsFiles.SYSTEM) ? "" : named);
        String roots = options.takeFile("sslrootcert");
        if (named.equals(TlsFiles.SYSTEM) || (roots.isEmpty() && prisma && mode.equals("verify-full"))) {
            roots = TlsFiles.SYSTEM;
        } else if (roots.isEmpty() && mode.matches("require|verify-.*")) {
            roots = existing(folder, "root.crt");
        }
        String revoked = options.takeFile("sslcrl");
        String more = options.takeFile("sslcrldir");
        if (roots.isEmpty() && (mode.startsWith("verify") || !(revoked + more).isEmpty())) {
            throw options.error("The server's certificate cannot be checked: there is no " + folder.resolve("root.crt")
                    + ". Set sslrootcert to the provider's CA file, or to system.");
        }
        if (!roots.isEmpty()) {
            properties.put(TlsFiles.ROOTS, roots);
            set(properties, TlsFiles.REVOKED, (revoked + more).isEmpty() ? existing(folder, "root.crl") : revoked);
            set(properties, TlsFiles.REVOKED_FOLDER, more);
        }
        return roots.equals(TlsFiles.SYSTEM) ? "verify-full" : mode;
    }

    private static String versions(UrlOptions options) {
        String least = options.take("ssl_min_protocol_version", VERSION_NUMBERS);
        String most = options.take("ssl_max_protocol_version", VERSION_NUMBERS);
        int from = least.isEmpty() ? 2 : Integer.parseInt(least);
        int to = most.isEmpty() ? 3 : Integer.parseInt(most);
        if (from > to) {
            throw options.error("ssl_max_protocol_version is below the least version, " + VERSIONS.get(from) + ".");
        }
        return (least + most).isEmpty() ? "" : String.join(",", VERSIONS.subList(from, to + 1));
    }

    private static String existing(Path folder, String... names) {
        for (String name : names) {
            if (Files.exists(folder.resolve(name))) {
                return folder.resolve(name).toString();
            }
        }
        return "";
    }

    @Override
    public Socket createSocket(Socket plain, String host, int port, boolean autoClose) throws IOException {
        SSLSocket socket = (SSLSocket) super.createSocket(plain, host, port, autoClose);
        SSLParameters parameters = socket.getSSLParameters();
        if (properties.getProperty(PROTOCOLS) != null) {
            parameters.setProtocols(properties.getProperty(PROTOCOLS).split(",", -1));
        }
        if (properties.getProperty(NO_SNI) != null) {
            parameters.setServerNames(List.of());
        }
        socket.setSSLParameters(parameters);
        return socket;
    }
}

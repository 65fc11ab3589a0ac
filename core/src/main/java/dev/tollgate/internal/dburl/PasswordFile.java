package dev.tollgate.internal.dburl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.plugin.AuthenticationPlugin;
import org.postgresql.plugin.AuthenticationRequestType;
import org.postgresql.util.PSQLException;
import org.postgresql.util.PSQLState;

/** libpq's password file, where the driver would not find the file or the host. It is read for each connection. */
public final class PasswordFile implements AuthenticationPlugin {
    private static final String FILE = "tollgate.passfile";
    private static final String HOSTS = "tollgate.hosts";
    private static final Pattern ENTRY = Pattern.compile("((?:\\\\.|[^:\\\\])*+):".repeat(4) + "((?:\\\\.|[^:])*+).*");

    private final Properties properties;

    /** The driver calls this. */
    public PasswordFile(Properties properties) {
        this.properties = properties;
    }

    static void configure(
            String file, List<String> hosts, Map<String, String> environment, Map<String, String> properties) {
        if (!properties.containsKey("password") && (!file.isEmpty() || properties.containsKey("socketFactory"))) {
            properties.put("authenticationPluginClassName", PasswordFile.class.getName());
            properties.put(
                    FILE,
                    file.isEmpty()
                            ? LibpqDefaults.home(environment).resolve(".pgpass").toString()
                            : file);
            properties.put(HOSTS, String.join(",", hosts));
        }
    }

    @Override
    public char[] getPassword(AuthenticationRequestType type) throws PSQLException {
        Path file = Path.of(properties.getProperty(FILE));
        String user = properties.getProperty("user", System.getProperty("user.name"));
        String problem = "has none for this host, database and user";
        try {
            List<String> lines = Files.readAllLines(file);
            for (String host : properties.getProperty(HOSTS).split(",", -1)) {
                int colon = host.lastIndexOf(':');
                for (String line : lines) {
                    Matcher entry = ENTRY.matcher(line);
                    if (entry.matches()
                            && fits(entry, 1, host.substring(0, colon))
                            && fits(entry, 2, host.substring(colon + 1))
                            && fits(entry, 3, properties.getProperty("PGDBNAME", user))
                            && fits(entry, 4, user)) {
                        return unescape(entry.group(5)).toCharArray();
                    }
                }
            }
        } catch (IOException e) {
            problem = "cannot be read";
        }
        throw new PSQLException(
                "The server asks for a password. None was given, and " + file + " " + problem + ".",
                PSQLState.CONNECTION_REJECTED);
    }

    private static boolean fits(Matcher entry, int field, String value) {
        return entry.group(field).equals("*") || unescape(entry.group(field)).equals(value);
    }

    private static String unescape(String text) {
        return text.replaceAll("\\\\(.)", "$1");
    }
}

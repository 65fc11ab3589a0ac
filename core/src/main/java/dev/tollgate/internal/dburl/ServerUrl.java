package dev.tollgate.internal.dburl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The parts of a PostgreSQL or MySQL URL, before any is given a meaning.
 *
 * @param failover the driver's mode for several hosts, such as {@code :sequential}, or empty
 * @param options in order, decoded; hosts, ports, user, password and database are among them under libpq's names
 * @param secrets each password, as written and as decoded
 */
public record ServerUrl(
        boolean postgres, boolean jdbc, String failover, Map<String, String> options, List<String> secrets) {
    private static final int MAX_LENGTH = 65_536;
    private static final Pattern SCHEME = Pattern.compile(
            "(?is)(jdbc:)?(postgres(?:ql)?|postgis|mysql2?|mariadb)(?:\\+\\w+)?(:(?:sequential|replication|loadbalance))?://(.*)");
    private static final String HOST = "(?:[\\w.%-]*+|\\[[\\w:.%]+])(?::\\d{0,5})?";
    private static final Pattern PLACE = Pattern.compile(
            "(?s)(" + HOST + "(?:," + HOST + ")*+)(?:/([^?@]*))?(?:\\?((?:&|[\\w.%-]++(?:=[^&]*+)?)*+))?");
    private static final Pattern HOST_AND_PORT = Pattern.compile("\\[?(.*?)]?(?::(\\d*))?");

    public static boolean hasScheme(String url) {
        return SCHEME.matcher(url).matches();
    }

    /** Empty if the text is malformed, which no message may then quote. */
    public static Optional<ServerUrl> parse(String text) {
        Matcher scheme = SCHEME.matcher(text);
        if (text.length() > MAX_LENGTH || !scheme.matches()) {
            return Optional.empty();
        }
        String rest = scheme.group(4);
        int at = endOfCredentials(rest);
        Matcher place = PLACE.matcher(rest.substring(at + 1));
        if (!place.matches()) {
            return Optional.empty();
        }
        ServerUrl url = new ServerUrl(
                scheme.group(2).toLowerCase(Locale.ROOT).startsWith("post"),
                scheme.group(1) != null,
                requireNonNullElse(scheme.group(3), ""),
                new LinkedHashMap<>(),
                new ArrayList<>());
        String[] credentials = rest.substring(0, Math.max(at, 0)).split(":", 2);
        url.putPart("user", decode(credentials[0]));
        if (credentials.length > 1 && !credentials[1].isEmpty()) {
            url.put("password", credentials[1], decode(credentials[1]));
        }
        url.putHosts(place.group(1));
        url.putPart("dbname", url.value(requireNonNullElse(place.group(2), "")));
        for (String pair : requireNonNullElse(place.group(3), "").split("&", -1)) {
            String[] option = pair.split("=", 2);
            if (!pair.isEmpty()) {
                String written = option.length > 1 ? option[1] : "true";
                url.put(decode(option[0]), written, url.value(written));
            }
        }
        return Optional.of(url);
    }

    /** A password may hold any character and an option may hold an @, so the @ must leave a well-formed rest. */
    private static int endOfCredentials(String rest) {
        int usual = rest.lastIndexOf('@', rest.indexOf('/'));
        if (usual >= 0 && PLACE.matcher(rest.substring(usual + 1)).matches()) {
            return usual;
        }
        int at = -1;
        while (!PLACE.matcher(rest).region(at + 1, rest.length()).matches()) {
            at = rest.indexOf('@', at + 1);
            if (at < 0) {
                break;
            }
        }
        return at;
    }

    private void putHosts(String list) {
        List<Matcher> hosts = Pattern.compile(",")
                .splitAsStream(list)
                .map(HOST_AND_PORT::matcher)
                .filter(Matcher::matches)
                .toList();
        putPart("host", hosts.stream().map(host -> decode(host.group(1))).collect(Collectors.joining(",")));
        putPart(
                "port",
                hosts.stream()
                        .map(host -> requireNonNullElse(host.group(2), ""))
                        .collect(Collectors.joining(",")));
    }

    private void putPart(String key, String value) {
        if (!value.isEmpty()) {
            options.put(key, value);
        }
    }

    private void put(String key, String written, String value) {
        // The last mention wins, also over an earlier one by another name.
        options.remove(key);
        options.put(key, value);
        if (key.toLowerCase(Locale.ROOT).matches(".*(password|secret).*|pwd")) {
            secrets.add(written);
            secrets.add(value);
        }
    }

    /** Each JDBC driver has its own rule: PostgreSQL's decodes as a form does, and MariaDB's not at all. */
    private String value(String written) {
        return !jdbc ? decode(written) : postgres ? decode(written.replace('+', ' ')) : written;
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return text;
        }
    }

    @Override
    public String toString() {
        return postgres ? "a PostgreSQL URL" : "a MySQL URL";
    }
}

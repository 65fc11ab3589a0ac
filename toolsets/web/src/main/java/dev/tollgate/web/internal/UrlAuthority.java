package dev.tollgate.web.internal;

import java.net.IDN;
import java.net.InetAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A host and port in one spelling, so that what is judged is what is dialled.
 *
 * @param host lower-case ASCII; an IPv6 address has no brackets
 * @param port -1 if none was given
 */
record UrlAuthority(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([^\\]]*:[^\\]]*)]|([^:\\[\\]]+))(?::(\\d{1,5})?)?");
    private static final Pattern NAME = Pattern.compile("[a-z0-9_-]{1,63}(\\.[a-z0-9_-]{1,63})*");
    private static final Pattern ENDS_IN_NUMBER = Pattern.compile("(.*\\.)?(\\d+|0x[0-9a-f]*)");
    private static final int MAX_LENGTH = 260;

    /** Refuses such spellings as {@code 127.1} and {@code 0x7f000001}, which resolvers read in different ways. */
    static Optional<UrlAuthority> parse(String text) {
        Matcher form = FORM.matcher(text);
        if (text.length() > MAX_LENGTH || !form.matches()) {
            return Optional.empty();
        }
        int port = form.group(3) == null ? -1 : Integer.parseInt(form.group(3));
        Optional<String> host = form.group(1) == null
                ? name(form.group(2))
                : IpNetwork.literal(form.group(1)).map(InetAddress::getHostAddress);
        return port == 0 || port > 65_535 ? Optional.empty() : host.map(name -> new UrlAuthority(name, port));
    }

    private static Optional<String> name(String written) {
        try {
            return Optional.of(IDN.toASCII(written).toLowerCase(Locale.ROOT).replaceFirst("\\.$", ""))
                    .filter(name -> NAME.matcher(name).matches())
                    .filter(name -> !ENDS_IN_NUMBER.matcher(name).matches()
                            || IpNetwork.literal(name).isPresent());
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + (port < 0 ? "" : ":" + port);
    }
}

package dev.tollgate.web.internal;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A range of IP addresses: those that share their first {@code bits} with {@code base}. */
record IpNetwork(InetAddress base, int bits) {
    private static final Pattern FORM = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");
    private static final Pattern IPV4 = Pattern.compile("(?:(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(?:\\.(?!$)|$)){4}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]{1,44}");

    /** Reads {@code 10.0.0.0/8} or a single address, or throws {@link IllegalArgumentException}. */
    static IpNetwork parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        InetAddress base = form.matches() ? literal(form.group(1)).orElse(null) : null;
        if (base != null) {
            int most = base.getAddress().length * 8;
            int bits = form.group(2) == null ? most : Integer.parseInt(form.group(2));
            if (bits <= most) {
                return new IpNetwork(base, bits);
            }
        }
        throw new IllegalArgumentException("\"" + text + "\" is not an address, or a range such as 10.1.0.0/16.");
    }

    /** An address in its usual spelling. Nothing is looked up, and an IPv4-mapped address becomes IPv4. */
    static Optional<InetAddress> literal(String text) {
        boolean six = IPV6.matcher(text).matches();
        try {
            return six || IPV4.matcher(text).matches()
                    ? Optional.of(InetAddress.getByName(six ? "[" + text + "]" : text))
                    : Optional.empty();
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    boolean contains(InetAddress address) {
        byte[] own = base.getAddress();
        byte[] other = address.getAddress();
        return own.length == other.length
                && new BigInteger(1, own).xor(new BigInteger(1, other)).bitLength() <= own.length * 8 - bits;
    }
}

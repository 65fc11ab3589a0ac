package dev.tollgate.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An HTTP address, read as leniently as a browser reads its path and strictly where the host is concerned.
 *
 * @param target the path and query, percent-encoded
 */
record Url(String scheme, UrlAuthority authority, String target) {
    private static final int MAX_LENGTH = 8192;
    private static final Pattern FORM = Pattern.compile("(?is)(https?)://([^/?#]*)(.*)");
    private static final Pattern HAS_SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:");
    private static final Pattern UNSAFE = Pattern.compile("%(?![0-9A-Fa-f]{2})|[^\\w%.~!$&'()*+,;=:@/?-]+");

    /** Throws {@link IllegalArgumentException} with a sentence for the model, which never quotes a password. */
    static Url parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("A URL has at most " + MAX_LENGTH + " characters.");
        }
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new IllegalArgumentException("The URL must start with https:// or http://.");
        }
        if (form.group(2).contains("@")) {
            throw new IllegalArgumentException("A URL cannot hold a user name or password.");
        }
        UrlAuthority authority = UrlAuthority.parse(form.group(2))
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "The URL's host or port is not valid. Write a name, four decimal numbers, or an IPv6 address in brackets."));
        String target = encode(form.group(3));
        return new Url(
                form.group(1).toLowerCase(Locale.ROOT), authority, target.startsWith("/") ? target : "/" + target);
    }

    int port() {
        return authority.port() > 0 ? authority.port() : scheme.equals("https") ? 443 : 80;
    }

    /** Where a redirect from here leads. */
    Url resolve(String location) {
        if (HAS_SCHEME.matcher(location).lookingAt()) {
            return parse(location);
        }
        if (location.startsWith("//")) {
            return parse(scheme + ":" + location);
        }
        String reference = encode(location);
        String path = target.replaceFirst("\\?.*", "");
        String resolved;
        if (reference.isEmpty() || reference.startsWith("?")) {
            resolved = reference.isEmpty() ? target : path + reference;
        } else if (reference.startsWith("/")) {
            resolved = reference;
        } else {
            URI joined = URI.create("http://host" + path).resolve("./" + reference);
            resolved = joined.toString().substring("http://host".length()).replaceFirst("^(?:/\\.\\.)++(?=/)", "");
        }
        return parse(scheme + "://" + authority + resolved);
    }

    private static String encode(String reference) {
        int fragment = reference.indexOf('#');
        return UNSAFE.matcher(fragment < 0 ? reference : reference.substring(0, fragment))
                .replaceAll(unsafe -> HexFormat.of()
                        .withPrefix("%")
                        .withUpperCase()
                        .formatHex(unsafe.group().getBytes(UTF_8)));
    }

    @Override
    public String toString() {
        return scheme + "://" + authority + target;
    }
}

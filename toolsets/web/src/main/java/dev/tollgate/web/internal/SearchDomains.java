package dev.tollgate.web.internal;

import dev.tollgate.internal.text.Texts;
import java.net.IDN;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Domains to keep and to leave out, each with its subdomains. With none to keep, all others pass. */
record SearchDomains(List<String> included, List<String> excluded) {
    /** A browser reads a backslash as a slash. */
    private static final Pattern HOST =
            Pattern.compile("(?i)https?://(?:[^/\\\\?#]*@)?([^/\\\\?#:%\\s]+)(?::\\d*)?(?:[/\\\\?#]|$)");

    /** @throws IllegalArgumentException if one is no domain */
    static List<String> parse(@Nullable List<?> written) {
        return written == null
                ? List.of()
                : written.stream()
                        .map(String::valueOf)
                        .map(domain -> ascii(domain.strip().replaceFirst("^\\*?\\.", ""))
                                .orElseThrow(() -> new IllegalArgumentException("\"" + Texts.cut(domain, 100)
                                        + "\" is not a domain. Write one like example.com, with no scheme or path.")))
                        .toList();
    }

    /** False for anything but an http or https URL with a plain host. */
    boolean allow(String url) {
        Matcher host = HOST.matcher(url);
        return host.lookingAt()
                && ascii(host.group(1))
                        .filter(name -> (included.isEmpty() || covers(included, name)) && !covers(excluded, name))
                        .isPresent();
    }

    private static boolean covers(List<String> domains, String host) {
        return domains.stream().anyMatch(domain -> host.equals(domain) || host.endsWith("." + domain));
    }

    private static Optional<String> ascii(String name) {
        try {
            return Optional.of(IDN.toASCII(name).toLowerCase(Locale.ROOT).replaceFirst("\\.$", ""))
                    .filter(host -> host.matches("[a-z0-9_.-]{1,253}"));
        } catch (IllegalArgumentException notAName) {
            return Optional.empty();
        }
    }
}

package dev.tollgate.internal.text;

import java.util.List;

/** Finds what to mask in the value of a header or query parameter that holds a credential. */
public final class HeaderCredentials {
    private HeaderCredentials() {}

    /** All that follows a scheme, as a passphrase has spaces; and the last word, as the scheme may be an unknown one. */
    public static List<String> of(String name, String value) {
        String text = value.strip();
        String scheme = name.matches("(?i)(proxy-)?authorization") ? "^\\S+ +" : "(?i)^(bearer|basic|token) +";
        return List.of(text.replaceFirst(scheme, ""), text.substring(text.lastIndexOf(' ') + 1));
    }
}

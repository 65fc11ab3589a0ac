package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;
import java.net.URLEncoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps a caller's text a value inside a URL. */
final class UrlText {
    private static final Pattern SLASH = Pattern.compile("(?i)[/\\\\]|%(25)*(2f|5c)");
    private static final Pattern DOTS = Pattern.compile("(?is)(\\.|%(25)*2e){1,2}((;|%(25)*3b).*)?");
    private static final Pattern ESCAPE = Pattern.compile("%[0-9A-Fa-f]{2}");

    private UrlText() {}

    /** Escapes all but the unreserved characters of RFC 3986. */
    static String encode(String text) {
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw ToolException.invalidArguments("A value holds half of a surrogate pair. Send whole characters.");
        }
        return URLEncoder.encode(text, UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~");
    }

    /** The same, but the characters of {@code kept} stay as they are. */
    static String encode(String text, String kept) {
        return ESCAPE.matcher(encode(text)).replaceAll(escape -> {
            char plain = (char) Integer.parseInt(escape.group().substring(1), 16);
            return Matcher.quoteReplacement(kept.indexOf(plain) < 0 ? escape.group() : String.valueOf(plain));
        });
    }

    /** Whether some server would find a dot segment here, however often it decodes. */
    static boolean climbs(String path) {
        return SLASH.splitAsStream(path).anyMatch(DOTS.asMatchPredicate());
    }

    /** Refuses an encoded segment that could mean another place. Many servers decode %2F before they route. */
    static void requireOneSegment(String segment, boolean encodedSlashes) {
        String shown = "The path segment \"" + Texts.cut(segment, 100) + "\"";
        if (segment.isEmpty() || climbs(segment) || segment.contains("%00")) {
            throw ToolException.invalidArguments(
                    shown + " is empty, or has \".\", \"..\" or a NUL as a part. Give a plain value.");
        }
        if (!encodedSlashes && SLASH.matcher(segment).find()) {
            throw ToolException.invalidArguments(
                    shown + " holds a slash or a backslash. Only the user can allow that, with allow_encoded_slashes.");
        }
    }
}

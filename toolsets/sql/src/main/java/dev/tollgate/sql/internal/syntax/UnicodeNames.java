package dev.tollgate.sql.internal.syntax;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes PostgreSQL's names with Unicode escapes. */
final class UnicodeNames {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:(\\\\)|(\\p{XDigit}{4})|\\+(\\p{XDigit}{6})|)");

    private UnicodeNames() {}

    /** Empty if an escape is malformed. */
    static Optional<String> decode(String written) {
        StringBuilder name = new StringBuilder();
        Matcher escape = ESCAPE.matcher(written);
        int done = 0;
        while (escape.find()) {
            String digits = escape.group(2) != null ? escape.group(2) : escape.group(3);
            int letter = escape.group(1) != null ? '\\' : digits == null ? 0 : Integer.parseInt(digits, 16);
            if (letter == 0 || !Character.isValidCodePoint(letter)) {
                return Optional.empty();
            }
            name.append(written, done, escape.start()).appendCodePoint(letter);
            done = escape.end();
        }
        return Optional.of(name.append(written, done, written.length()).toString());
    }
}

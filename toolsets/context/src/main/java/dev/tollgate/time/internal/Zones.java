package dev.tollgate.time.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads time zones as people write them. */
final class Zones {
    private static final Pattern OFFSET = Pattern.compile("(?i)(?:UTC|GMT)?_?([+-])(\\d\\d?)(?::?(\\d\\d))?");

    private Zones() {}

    static ZoneId find(String written) {
        String name = written.strip().replace(' ', '_').replace('−', '-');
        Matcher offset = OFFSET.matcher(name);
        if (offset.matches()) {
            int sign = offset.group(1).equals("-") ? -1 : 1;
            try {
                return ZoneOffset.ofHoursMinutes(
                        sign * Integer.parseInt(offset.group(2)),
                        sign * Integer.parseInt(requireNonNullElse(offset.group(3), "0")));
            } catch (DateTimeException e) {
                throw new ToolException(
                        ErrorCode.INVALID_ARGUMENTS, "\"" + written + "\" is not an offset from -18:00 to +18:00.", e);
            }
        }
        if (name.equalsIgnoreCase("Z")) {
            return ZoneOffset.UTC;
        }
        Set<String> ids = new TreeSet<>(ZoneId.getAvailableZoneIds());
        for (String id : ids) {
            if (id.equalsIgnoreCase(name)) {
                return ZoneId.of(id);
            }
        }
        // A city is only suggested: several can share a name.
        String city = "/" + name.substring(name.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        String suggestion = ids.stream()
                .filter(id -> id.toLowerCase(Locale.ROOT).endsWith(city))
                .findFirst()
                .map(id -> " Did you mean \"" + id + "\"?")
                .orElseGet(() -> name.length() > 4 ? Spelling.suggestion(name, ids) : "");
        throw ToolException.invalidArguments("\"" + Texts.cut(written, 100)
                + "\" is not a time zone. Use an IANA name such as America/New_York, or an offset such as +05:30."
                + suggestion);
    }
}

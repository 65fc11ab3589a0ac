package dev.tollgate.sql.internal.files;

import static dev.tollgate.sql.internal.files.PlainLines.require;

import dev.tollgate.sql.internal.files.PlainLines.Irregular;
import java.util.stream.IntStream;

/** Shows a {@link ColumnProfile} only those cells of a plain file that could teach it something. */
final class PlainColumn {
    private static final int MAX_DIGITS = 15;
    private static final double[] POWERS = IntStream.rangeClosed(0, MAX_DIGITS)
            .mapToDouble(n -> Math.pow(10, n))
            .toArray();
    private static final String MOMENT = "0000-00-00 00:00:00";
    private static final int DAY_LENGTH = 10;

    enum Kind {
        NUMBER,
        DATE,
        BOOLEAN,
        TEXT;

        static Kind of(String type) {
            return switch (type) {
                case "DATE", "TIMESTAMP" -> DATE;
                case "BOOLEAN" -> BOOLEAN;
                case "VARCHAR", "TIME", "TIMESTAMPTZ" -> TEXT;
                default -> NUMBER;
            };
        }
    }

    final ColumnProfile profile;
    final Kind kind;

    /** Of the last number. */
    double value;

    private final boolean[] shapesSeen = new boolean[(MAX_DIGITS + 1) * (MAX_DIGITS + 1)];
    private int scalesSeen;
    private boolean padded;

    PlainColumn(ColumnProfile profile, Kind kind) {
        this.profile = profile;
        this.kind = kind;
    }

    /** For a cell that is not empty. */
    void see(PlainLines row, int column) throws Irregular {
        if (kind == Kind.TEXT) {
            if (!profile.isSurelyText()) {
                profile.see(row.text(column), false, row.line);
            }
            return;
        }
        int start = row.starts[column];
        int end = row.ends[column];
        int shape = kind == Kind.NUMBER
                ? number(row.bytes, start, end)
                : kind == Kind.DATE ? date(row.bytes, start, end) : truth(row.text(column));
        if (!shapesSeen[shape]) {
            shapesSeen[shape] = true;
            profile.see(row.text(column), false, row.line);
        }
    }

    /** Whether the settled profile is what all cells would have made it, and the database can read them as they are. */
    boolean isPlain() {
        // 1.1 beside 1.10 needs a look at every value.
        return !(padded && Integer.bitCount(scalesSeen) > 1)
                && (kind == Kind.TEXT ? profile.isText() : Kind.of(profile.type()) == kind);
    }

    private int number(byte[] bytes, int start, int end) throws Irregular {
        int first = bytes[start] == '-' ? start + 1 : start;
        long digits = 0;
        int point = -1;
        for (int i = first; i < end; i++) {
            int digit = bytes[i] - '0';
            if (digit >= 0 && digit <= 9) {
                digits = digits * 10 + digit;
            } else {
                require(bytes[i] == '.' && point < 0 && i < end - 1);
                point = i;
            }
        }
        int whole = (point < 0 ? end : point) - first;
        int scale = point < 0 ? 0 : end - point - 1;
        require(whole > 0 && whole + scale <= MAX_DIGITS && (whole == 1 || bytes[first] != '0'));
        if (scale > 0) {
            scalesSeen |= 1 << scale;
            padded |= bytes[end - 1] == '0' && digits % (long) POWERS[scale] != 0;
        }
        value = (first > start ? -digits : digits) / POWERS[scale];
        return whole * (MAX_DIGITS + 1) + scale;
    }

    /** The database refuses a day that the month lacks. */
    private static int date(byte[] bytes, int start, int end) throws Irregular {
        int length = end - start;
        require((length == DAY_LENGTH || length == MOMENT.length()) && bytes[start] != '0');
        for (int i = 0; i < length; i++) {
            byte b = bytes[start + i];
            char form = MOMENT.charAt(i);
            require(form == '0' ? b >= '0' && b <= '9' : b == form || (form == ' ' && b == 'T'));
        }
        require(length == DAY_LENGTH
                || ((bytes[start + 11] - '0') * 10 + bytes[start + 12] - '0' < 24
                        && bytes[start + 14] < '6'
                        && bytes[start + 17] < '6'));
        return length;
    }

    private static int truth(String text) throws Irregular {
        require(text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
        return 0;
    }
}

package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Learns a column's type from every one of its cells. Where they leave doubt it stays text, and says why. */
final class ColumnProfile {
    private static final Set<String> NULL_WORDS =
            Set.of("NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "NaN", "nan", "\\N", "-");
    private static final Pattern SHORT_YEAR =
            Pattern.compile("\\d\\d?([-/])(\\d\\d?|[A-Za-z]{3})\\1\\d\\d( .*)?|\\d\\d\\.\\d\\d\\.\\d\\d");
    private static final Pattern WITH_UNIT =
            Pattern.compile("-?\\p{Sc} ?-?[\\d.,]+|-?[\\d., \u00A0]+[\\p{Sc}%]|\\([\\d.,]+\\)");
    /** A column of plain text is told by this many cells, and then costs nothing more. */
    private static final int PATIENCE = 1000;

    private final String name;
    private final Set<Reading> possible = EnumSet.allOf(Reading.class);
    private long cells;
    private long typedCells;
    private long unitCells;
    private boolean codes;
    private String misfit = "";
    private String ambiguous = "";
    private final Map<Reading, NumberSize> sizes = new EnumMap<>(Reading.class);
    private boolean commas;
    private boolean withTime;
    private @Nullable Reading chosen;

    ColumnProfile(String name) {
        this.name = name;
    }

    void see(String cell, long line) {
        String text = trim(cell);
        if (text.isEmpty() || NULL_WORDS.contains(text) || (possible.isEmpty() && cells >= PATIENCE)) {
            return;
        }
        cells++;
        commas |= text.indexOf(',') >= 0;
        String previous = null;
        for (Iterator<Reading> readings = possible.iterator(); readings.hasNext(); ) {
            Reading reading = readings.next();
            String value = reading.read(text);
            if (value == null) {
                readings.remove();
                continue;
            }
            if (previous != null && !previous.equals(value) && ambiguous.isEmpty()) {
                ambiguous = quote(text, line);
            }
            previous = value;
            measure(reading, value);
        }
        boolean typed = previous != null || Reading.looksLikeData(text);
        typedCells += typed ? 1 : 0;
        if (!typed) {
            codes |= text.matches("[0+]\\d+");
            unitCells += SHORT_YEAR.matcher(text).matches()
                            || WITH_UNIT.matcher(text).matches()
                    ? 1
                    : 0;
        }
        if (possible.isEmpty() && misfit.isEmpty() && (!typed || typedCells == cells)) {
            misfit = quote(text, line);
        }
    }

    /** The reading that this column proves against its rival, which may settle other columns of the file. */
    Optional<Reading> evidence() {
        return possible.stream()
                .filter(reading -> !possible.contains(reading.rival()))
                .findFirst();
    }

    /** Takes 1.234 for a fraction. 1,234 stays in doubt. */
    void assumeDecimalPoint() {
        if (!commas && possible.contains(Reading.DECIMAL_POINT)) {
            possible.remove(Reading.DECIMAL_COMMA);
        }
    }

    /**
     * Chooses the type.
     *
     * @param preferred the readings that win over their rivals
     * @return a warning, or nothing
     */
    String settle(Set<Reading> preferred) {
        if (cells == 0) {
            return "";
        }
        List<Reading> left = possible.stream()
                .filter(reading -> ambiguous.isEmpty() || possible.size() == 1 || preferred.contains(reading))
                .toList();
        String start = "Column \"" + name + "\" is text, because ";
        if (!left.isEmpty()) {
            boolean tooLong = left.get(0).isNumber() && numberType(left.get(0)).isEmpty();
            chosen = tooLong ? null : left.get(0);
            return "";
        } else if (possible.contains(Reading.DECIMAL_POINT)) {
            return start + ambiguous + " may have a decimal mark or a thousands separator. Set files.decimal.";
        } else if (!possible.isEmpty()) {
            return start + ambiguous + " may have the day or the month first. Set files.date_order.";
        } else if (unitCells > 0 && unitCells + typedCells == cells) {
            return start + misfit + " has a unit, brackets or a year of two digits. Convert it in the query.";
        }
        return !codes && typedCells * 2 >= cells && typedCells > 0
                ? start + misfit + " is not of the same type or form as the rest. Convert it with TRY_CAST."
                : "";
    }

    String type() {
        if (chosen == null) {
            return "VARCHAR";
        }
        return switch (chosen) {
            case BOOLEAN -> "BOOLEAN";
            case DAY_FIRST, MONTH_FIRST -> withTime ? "TIMESTAMP" : "DATE";
            case INSTANT -> "TIMESTAMPTZ";
            case TIME -> "TIME";
            case DECIMAL_POINT, DECIMAL_COMMA -> numberType(chosen).orElseThrow();
        };
    }

    /** The cell as the database reads it; empty for NULL. */
    String convert(String cell) {
        if (chosen == null) {
            return cell.isBlank() ? "" : cell;
        }
        String text = trim(cell);
        return text.isEmpty() || NULL_WORDS.contains(text) ? "" : requireNonNullElse(chosen.read(text), text);
    }

    /** Whether the name would pass for one of the values under it. */
    boolean nameLooksLikeData() {
        return chosen != null && chosen.read(name) != null;
    }

    private void measure(Reading reading, String value) {
        if (!reading.isNumber()) {
            withTime |= value.indexOf(':') > 0;
            return;
        }
        sizes.computeIfAbsent(reading, unused -> new NumberSize()).see(value);
    }

    private Optional<String> numberType(Reading reading) {
        return requireNonNull(sizes.get(reading)).type();
    }

    private static String trim(String cell) {
        return cell.replace('\u00A0', ' ').strip();
    }

    private static String quote(String text, long line) {
        return "\"" + text.substring(0, Math.min(text.length(), 40)) + "\" in line " + line;
    }
}

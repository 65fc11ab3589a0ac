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
            Pattern.compile("\\d\\d?([-/ ])(\\d\\d?|[A-Za-z]{3})\\1\\d\\d( .*)?|\\d\\d\\.\\d\\d\\.\\d\\d"
                    + "|[A-Z][a-z]{2} \\d\\d?, \\d\\d");
    /** Units in letters, other groupings of digits, and times finer than a microsecond. */
    private static final Pattern NEARLY_TYPED =
            Pattern.compile("[-(]?(\\p{Sc} ?|[A-Z]{3} )-?[\\d.,]+( ?[kKmMB]| ?bn)?\\)?"
                    + "|-?\\d[\\d., ]*(\\p{Sc}|%| [A-Z]{3}| kr\\.?| zł| Kč)|-?\\d\\d?(,\\d\\d)+,\\d{3}(\\.\\d+)?"
                    + "|[-\\dT ]*\\d\\d:\\d\\d:\\d\\d\\.\\d{7,}.*");

    private static final String WAY_OUT =
            " Convert it in the query with CAST, which stops at what it cannot read, or list it in files.text_columns.";
    /** A column of plain text is told by this many cells, and then costs nothing more. */
    private static final int PATIENCE = 1000;

    private final String name;
    private final Set<ColumnReading> possible = EnumSet.allOf(ColumnReading.class);
    private final NumberForms forms = new NumberForms();
    private final boolean keptAsText;
    private long filled;
    private long firstLine;
    private long cells;
    private boolean shortYears;
    private String warning = "";
    private long typedCells;
    private long unitCells;
    private boolean codes;
    private String misfit = "";
    private String ambiguous = "";
    private final Map<ColumnReading, NumberSize> sizes = new EnumMap<>(ColumnReading.class);
    private boolean mayBeGrouped;
    private boolean written;
    private boolean withTime;
    private @Nullable ColumnReading chosen;

    ColumnProfile(String name, boolean keptAsText) {
        this.name = name;
        this.keptAsText = keptAsText;
    }

    /** @param number whether the file itself holds the cell as a number */
    void see(String cell, boolean number, long line) {
        String text = trim(cell);
        if (!text.isEmpty() && filled++ == 0) {
            firstLine = line;
        }
        if (isSurelyText() || isNull(text, number)) {
            return;
        }
        cells++;
        mayBeGrouped = mayBeGrouped || (mayBeNumbers() && hasCommaOrCurrency(text));
        written |= !number;
        String previous = null;
        for (Iterator<ColumnReading> readings = possible.iterator(); readings.hasNext(); ) {
            ColumnReading reading = readings.next();
            String value = read(reading, text, number);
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
        if (!number && mayBeNumbers()) {
            forms.see(text, () -> quote(text, line));
        } else if (mayBeNumbers()) {
            forms.seeBare(text, () -> quote(text, line));
        }
        boolean typed = number || previous != null || ColumnReading.looksLikeData(text);
        typedCells += typed ? 1 : 0;
        if (!typed) {
            codes |= text.matches("[0+]\\d+");
            boolean shortYear = SHORT_YEAR.matcher(text).matches();
            shortYears |= shortYear;
            unitCells += shortYear || NEARLY_TYPED.matcher(text).matches() ? 1 : 0;
        }
        if (possible.isEmpty() && misfit.isEmpty() && (!typed || typedCells == cells)) {
            misfit = quote(text, line);
        }
    }

    /** Whether no further cell can change anything. */
    boolean isSurelyText() {
        return keptAsText || (possible.isEmpty() && cells >= PATIENCE);
    }

    boolean needsSecondLook() {
        return mayBeNumbers() && forms.needsSecondLook();
    }

    void lookAgain(String cell, long line) {
        if (needsSecondLook()) {
            forms.lookAgain(trim(cell), () -> quote(trim(cell), line));
        }
    }

    /** The reading that this column proves against its rival, which may settle other columns of the file. */
    Optional<ColumnReading> evidence() {
        return possible.stream()
                .filter(reading -> written && !possible.contains(reading.rival()))
                .findFirst();
    }

    /** Takes 1.234 for a fraction. 1,234 and €1.234 stay in doubt. */
    void assumeDecimalPoint() {
        if (!mayBeGrouped && possible.contains(ColumnReading.DECIMAL_POINT)) {
            possible.remove(ColumnReading.DECIMAL_COMMA);
        }
    }

    /** @param preferred the readings that win over their rivals */
    void settle(Set<ColumnReading> preferred) {
        String reason = cells == 0 ? "" : choose(preferred);
        warning = reason.isEmpty() ? "" : "Column \"" + name + "\" is text, because " + reason;
    }

    /** For a file in which 1,2 may as well be a list. */
    void doubtDecimalComma() {
        if (chosen == ColumnReading.DECIMAL_COMMA
                && !possible.contains(ColumnReading.DECIMAL_POINT)
                && forms.comment().isEmpty()) {
            warning = "Column \"" + name
                    + "\" was read as numbers with a decimal comma. Confirm that with files.decimal, or list it in files.text_columns.";
        }
    }

    /** Returns why there is no type, if that needs saying. */
    private String choose(Set<ColumnReading> preferred) {
        List<ColumnReading> left = possible.stream()
                .filter(reading -> ambiguous.isEmpty() || possible.size() == 1 || preferred.contains(reading))
                .toList();
        if (mayBeNumbers() && !forms.objection().isEmpty()) {
            return forms.objection() + ". To confirm that it is text, list it in files.text_columns.";
        } else if (!left.isEmpty()
                && left.get(0).isNumber()
                && numberType(left.get(0)).isEmpty()) {
            return "its numbers, from line " + firstLine + " on, have more digits than any type holds." + WAY_OUT;
        } else if (!left.isEmpty()) {
            chosen = left.get(0);
            return "";
        } else if (possible.contains(ColumnReading.DECIMAL_POINT)) {
            return ambiguous + " may have a decimal mark or a thousands separator. Set files.decimal.";
        } else if (!possible.isEmpty()) {
            return ambiguous + " may have the day or the month first. Set files.date_order.";
        } else if (unitCells > 0 && unitCells + typedCells == cells) {
            return shortYears
                    ? misfit + " has a year of two digits. Write years in full, or add the century in the query."
                    : misfit + " has a unit, or a form that no type holds exactly." + WAY_OUT;
        }
        return !codes && typedCells * 2 >= cells && typedCells > 0
                ? misfit + " is not of the same type or form as the rest. Correct it in the file, or leave its row out"
                        + " and CAST the others, or list the column in files.text_columns."
                : "";
    }

    String name() {
        return name;
    }

    /** Empty unless the type is in doubt. */
    String warning() {
        return warning;
    }

    String comment() {
        return isNumeric() ? forms.comment() : "";
    }

    /** How many cells have content. */
    long filled() {
        return filled;
    }

    long firstLine() {
        return firstLine;
    }

    boolean isText() {
        return chosen == null;
    }

    boolean isNumeric() {
        return chosen != null && chosen.isNumber();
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
    String convert(String cell, boolean number) {
        if (chosen == null) {
            return cell.isBlank() ? "" : cell;
        }
        String text = trim(cell);
        return isNull(text, number) ? "" : requireNonNullElse(read(chosen, text, number), text);
    }

    /** Whether the name would pass for one of the values under it. */
    boolean nameLooksLikeData() {
        return chosen != null && chosen.read(name) != null;
    }

    static boolean isNull(String text, boolean number) {
        return !number && (text.isEmpty() || NULL_WORDS.contains(text));
    }

    private static @Nullable String read(ColumnReading reading, String text, boolean number) {
        if (!number) {
            return reading.read(text);
        }
        boolean scientific = text.indexOf('e') > 0 || text.indexOf('E') > 0;
        return !reading.isNumber() ? null : scientific ? Numbers.withoutSmallExponent(text) : text;
    }

    private boolean mayBeNumbers() {
        return possible.contains(ColumnReading.DECIMAL_POINT) || possible.contains(ColumnReading.DECIMAL_COMMA);
    }

    private void measure(ColumnReading reading, String value) {
        if (!reading.isNumber()) {
            withTime |= value.indexOf(':') > 0;
            return;
        }
        sizes.computeIfAbsent(reading, unused -> new NumberSize()).see(value);
    }

    private Optional<String> numberType(ColumnReading reading) {
        return requireNonNull(sizes.get(reading)).type();
    }

    private static boolean hasCommaOrCurrency(String text) {
        return text.indexOf(',') >= 0
                || !Amount.of(text).unit().replace("%", "").isEmpty();
    }

    private static String trim(String cell) {
        return cell.replace('\u00A0', ' ').strip();
    }

    private static String quote(String text, long line) {
        return "\"" + text.substring(0, Math.min(text.length(), 40)) + "\" in line " + line;
    }
}

package dev.tollgate.sql.internal.files;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A way to read the text of a cell as a typed value. A column has the first that fits all of its cells. */
enum ColumnReading {
    BOOLEAN(text ->
            text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false") ? text.toLowerCase(Locale.ROOT) : null),
    DECIMAL_POINT(text -> Numbers.read(text, '.')),
    DECIMAL_COMMA(text -> Numbers.read(text, ',')),
    DAY_FIRST(text -> DateForms.read(text, true)),
    MONTH_FIRST(text -> DateForms.read(text, false)),
    INSTANT(DateForms::instant),
    TIME(DateForms::time);

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    private final Function<String, @Nullable String> reader;

    ColumnReading(Function<String, @Nullable String> reader) {
        this.reader = reader;
    }

    /** The value as the database reads it, or null if the text is none of this kind. */
    @Nullable
    String read(String text) {
        return reader.apply(text);
    }

    /** The reading that may take the same text for another value, or this one. */
    ColumnReading rival() {
        return switch (this) {
            case DECIMAL_POINT -> DECIMAL_COMMA;
            case DECIMAL_COMMA -> DECIMAL_POINT;
            case DAY_FIRST -> MONTH_FIRST;
            case MONTH_FIRST -> DAY_FIRST;
            default -> this;
        };
    }

    boolean isNumber() {
        return this == DECIMAL_POINT || this == DECIMAL_COMMA;
    }

    static boolean looksLikeData(String text) {
        return Arrays.stream(values()).anyMatch(reading -> reading.read(text.strip()) != null);
    }
}

package dev.tollgate.sql.internal.files;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the name of a data file says.
 *
 * @param stem the name without its endings
 * @param ending in lower case, without {@code .gz}
 */
public record DataFormat(String stem, String ending, boolean gzipped) {
    private static final String FIRST = "csv|tsv|tab|parquet|json|jsonl|ndjson|xlsx";
    private static final Pattern NAME =
            Pattern.compile("(?is)(.*)\\.(" + FIRST + "|txt|xls|xlsm|ods)(\\.gz)?|([^.]*)\\.gz");

    public static Optional<DataFormat> of(Path file) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (!name.matches()) {
            return Optional.empty();
        }
        return Optional.of(
                name.group(1) == null
                        ? new DataFormat(name.group(4), "csv", true)
                        : new DataFormat(name.group(1), name.group(2).toLowerCase(Locale.ROOT), name.group(3) != null));
    }

    public boolean isWorkbook() {
        return ending.matches("xls.?|ods");
    }

    /** Such files choose their tables' names first, so that sales.xls beside sales.xlsx does not rename that one. */
    public boolean hasPrecedence() {
        return !gzipped && ending.matches(FIRST);
    }
}

package dev.tollgate.sql.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.result.Values;
import java.sql.Array;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.duckdb.DuckDBStruct;
import org.duckdb.JsonNode;
import org.jspecify.annotations.Nullable;

/** Turns the objects of DuckDB's driver into plain ones. */
final class DuckDbValues {
    /** The driver gives infinite dates and times as the extremes of their range. */
    private static final int LAST_YEAR = 290_000;

    private static final Pattern TIMESTAMP =
            Pattern.compile("'(\\d{4}-\\d\\d-\\d\\d) (\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)(?:\\+00)?'");

    /** The timestamps in the engine's own text for a list or a struct. */
    private final Matcher written;

    private DuckDbValues(String text) {
        this.written = TIMESTAMP.matcher(text);
    }

    static @Nullable Object read(ResultSet row, int column, String type) throws SQLException {
        if (type.equals("TIMESTAMP WITH TIME ZONE")) {
            // The driver's objects are an hour off around the clock changes of the JVM's zone.
            long micros = row.getLong(column);
            return row.wasNull()
                    ? null
                    : finite(Instant.EPOCH
                            .plus(micros / 1000, ChronoUnit.MILLIS)
                            .plusNanos(micros % 1000 * 1000)
                            .atOffset(ZoneOffset.UTC));
        }
        if (type.startsWith("TIMESTAMP") && !type.endsWith("]")) {
            return finite(row.getObject(column, LocalDateTime.class));
        }
        String text = type.contains("TIMESTAMP") ? row.getString(column) : null;
        return new DuckDbValues(requireNonNullElse(text, "")).plain(row.getObject(column));
    }

    private @Nullable Object plain(@Nullable Object value) throws SQLException {
        if (value instanceof Array array) {
            List<@Nullable Object> items = new ArrayList<>();
            for (Object item : (Object[]) array.getArray()) {
                items.add(plain(item));
            }
            return items;
        } else if (value instanceof DuckDBStruct struct) {
            return plain(struct.getMap());
        } else if (value instanceof Map<?, ?> map) {
            Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                copy.put(plain(entry.getKey()), plain(entry.getValue()));
            }
            return copy;
        } else if (value instanceof Blob blob) {
            return blob.length() == 0 ? new byte[0] : blob.getBytes(1, (int) blob.length());
        } else if (value instanceof JsonNode json) {
            return Values.json(json.toString());
        }
        if (value instanceof OffsetDateTime time) {
            return finite(stored(utc -> LocalDateTime.ofInstant(utc.toInstant(ZoneOffset.UTC), ZoneId.systemDefault())
                            .equals(time.toLocalDateTime()))
                    .map(utc -> utc.atOffset(ZoneOffset.UTC))
                    .orElse(time));
        } else if (value instanceof Timestamp time) {
            LocalDateTime local = stored(
                            candidate -> Timestamp.valueOf(candidate).equals(time))
                    .orElseGet(time::toLocalDateTime);
            return local.getYear() > LAST_YEAR && time.before(new Timestamp(0)) ? "-infinity" : finite(local);
        }
        return finite(value);
    }

    /** Nested timestamps come through the JVM's zone, which moves some. The next one in the text that fits is exact. */
    private Optional<LocalDateTime> stored(Predicate<LocalDateTime> fits) {
        while (written.find()) {
            try {
                LocalDateTime stored = LocalDateTime.parse(written.group(1) + "T" + written.group(2));
                if (fits.test(stored)) {
                    return Optional.of(stored);
                }
            } catch (java.time.DateTimeException e) {
                // Only a string that looks like a timestamp.
            }
        }
        return Optional.empty();
    }

    private static @Nullable Object finite(@Nullable Object value) {
        int year = 0;
        if (value instanceof LocalDate date) {
            year = date.getYear();
        } else if (value instanceof LocalDateTime time) {
            year = time.getYear();
        } else if (value instanceof OffsetDateTime time) {
            year = time.getYear();
        }
        return year > LAST_YEAR ? "infinity" : year < -LAST_YEAR ? "-infinity" : value;
    }
}

package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.result.SqlValues;
import java.sql.Array;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.duckdb.DuckDBStruct;
import org.duckdb.JsonNode;
import org.jspecify.annotations.Nullable;

/** Reads DuckDB's values, each by the way through the driver that leaves it as it is. */
final class DuckDbValues {
    /** The driver gives infinite times as the extremes of their range. */
    private static final int LAST_YEAR = 300_000;

    private static final long NANOS = 1_000_000_000;
    private static final long MICROS = 1_000_000;
    private static final LocalDateTime LAST_NANOSECOND = moment(Long.MAX_VALUE, NANOS);
    private static final LocalDateTime FIRST_NANOSECOND = moment(-Long.MAX_VALUE, NANOS);

    private DuckDbValues() {}

    /** The reader throws {@link DateTimeException} for a time that the driver cannot give exactly. */
    static SqlValues.Reader reader(String name) {
        DuckDbType type = DuckDbType.parse(name);
        if (!type.parts().isEmpty() && type.needsText() && type.hasClearText()) {
            return SqlValues.fromText(text -> DuckDbText.read(text, type));
        }
        return switch (type.name()) {
            case "TIMESTAMP" -> (row, column) -> micros(row, column, false);
            case "TIMESTAMP WITH TIME ZONE" -> (row, column) -> micros(row, column, true);
            case "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS" ->
                (row, column) -> plain(row.getObject(column, LocalDateTime.class));
            case "TIME", "TIME_NS" -> DuckDbValues::time;
            case "GEOMETRY" -> ResultSet::getString;
            default -> (row, column) -> plain(row.getObject(column));
        };
    }

    private static @Nullable Object time(ResultSet row, int column) throws SQLException {
        try {
            return SqlValues.of(row.getObject(column));
        } catch (DateTimeException e) {
            // The one time that Java lacks.
            return "24:00:00";
        }
    }

    /** The driver's objects are an hour off around the clock changes of the JVM's zone. */
    private static @Nullable Object micros(ResultSet row, int column, boolean zoned) throws SQLException {
        long micros = row.getLong(column);
        if (row.wasNull()) {
            return null;
        }
        return Math.abs(micros) == Long.MAX_VALUE ? infinity(micros) : timestamp(moment(micros, MICROS), zoned);
    }

    private static LocalDateTime moment(long count, long perSecond) {
        return LocalDateTime.ofInstant(
                Instant.ofEpochSecond(
                        Math.floorDiv(count, perSecond), Math.floorMod(count, perSecond) * (NANOS / perSecond)),
                ZoneOffset.UTC);
    }

    private static @Nullable Object plain(@Nullable Object value) throws SQLException {
        if (value instanceof Array array) {
            return items((Object[]) array.getArray());
        } else if (value instanceof DuckDBStruct struct) {
            Map<String, Object> fields = struct.getMap();
            // The fields of a row have no names, so the map holds only the last.
            return fields.keySet().equals(Set.of("")) ? items(struct.getAttributes()) : plain(fields);
        } else if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                Object key = plain(entry.getKey());
                copy.put(key instanceof String name ? name : Json.write(key), plain(entry.getValue()));
            }
            return copy;
        } else if (value instanceof Blob blob) {
            return SqlValues.of(blob.length() == 0 ? new byte[0] : blob.getBytes(1, (int) blob.length()));
        } else if (value instanceof JsonNode json) {
            return SqlValues.json(json.toString());
        } else if (value instanceof LocalDate date) {
            return Math.abs(date.toEpochDay()) == Integer.MAX_VALUE ? infinity(date.getYear()) : date(date);
        } else if (value instanceof LocalDateTime time) {
            boolean infinite = Math.abs(time.getYear()) > LAST_YEAR
                    || time.equals(LAST_NANOSECOND)
                    || time.equals(FIRST_NANOSECOND);
            return infinite ? infinity(time.getYear() - 1970L) : timestamp(time, false);
        } else if (value instanceof Timestamp time) {
            LocalDateTime local = time.toLocalDateTime();
            requireUnmoved(local, time.toInstant().atOffset(ZoneOffset.UTC).getYear());
            return plain(local);
        } else if (value instanceof OffsetDateTime time) {
            requireUnmoved(time.toLocalDateTime(), time.getYear());
            return timestamp(time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime(), true);
        }
        return SqlValues.of(value);
    }

    /** A nested timestamp that has no clear text comes through the JVM's zone and calendar, which move some. */
    private static void requireUnmoved(LocalDateTime time, int year) {
        ZoneRules zone = ZoneId.systemDefault().getRules();
        if (year <= 1582
                || year > 9999
                || !zone.getOffset(time.minusDays(1)).equals(zone.getOffset(time.plusDays(1)))) {
            throw new DateTimeException("The time is near a clock change, or outside the Gregorian calendar.");
        }
    }

    private static List<@Nullable Object> items(Object[] values) throws SQLException {
        List<@Nullable Object> items = new ArrayList<>();
        for (Object item : values) {
            items.add(plain(item));
        }
        return items;
    }

    private static String infinity(long sign) {
        return sign > 0 ? "infinity" : "-infinity";
    }

    /** As the engine writes it, where ISO 8601 would have a sign and a year zero. */
    private static String date(LocalDate date) {
        int year = date.getYear();
        return year >= 1 && year <= 9999
                ? date.toString()
                : String.format(
                        Locale.ROOT,
                        "%04d-%02d-%02d%s",
                        year < 1 ? 1 - year : year,
                        date.getMonthValue(),
                        date.getDayOfMonth(),
                        year < 1 ? " (BC)" : "");
    }

    private static String timestamp(LocalDateTime time, boolean zoned) {
        boolean early = time.getYear() < 1;
        return date(time.toLocalDate())
                + (early ? " " : "T")
                + SqlValues.of(time.toLocalTime())
                + (!zoned ? "" : early ? "+00" : "Z");
    }
}

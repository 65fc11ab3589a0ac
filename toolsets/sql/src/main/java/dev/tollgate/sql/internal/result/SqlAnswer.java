package dev.tollgate.sql.internal.result;

import dev.tollgate.ByteSize;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import java.io.StringWriter;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** The JSON answer to a query, written row by row until a limit is reached. */
public final class SqlAnswer {
    /** Room for what follows the rows. */
    private static final int TAIL_BYTES = 300;

    private static final String CUT = "…";

    private final AnswerLimits limits;
    private final String warnings;
    private final StringWriter text = new StringWriter();
    private final StringBuffer buffer = text.getBuffer();
    private int rows;
    private String truncatedBy = "";
    private String hint = "";
    private long affected = -1;

    public record Column(String name, String type, SqlValues.Reader reader) {
        public Column named(String other) {
            return new Column(other, type, reader);
        }
    }

    public SqlAnswer(AnswerLimits limits, List<String> warnings) {
        this.limits = limits;
        this.warnings = warnings.isEmpty() ? "" : ",\"warnings\":" + Json.write(warnings);
    }

    /** The rows that are still to come. */
    @FunctionalInterface
    public interface Source {
        /** Null after the last. */
        @Nullable
        List<@Nullable Object> next() throws SQLException;
    }

    /**
     * Writes the rows that fit.
     *
     * @return how many rows were taken from the source, sent or not
     */
    public int fill(List<String> names, List<String> types, Source source) throws SQLException {
        buffer.setLength(0);
        rows = 0;
        truncatedBy = "";
        try (JsonGenerator out = Json.generator(text)) {
            out.writeStartObject();
            Json.write(out.writeName("columns"), names);
            Json.write(out.writeName("types"), types);
            out.writeName("rows").writeStartArray();
            out.flush();
            long room = limits.bytes() - TAIL_BYTES - utf8Length(warnings) - utf8Length(buffer.toString());
            if (room < 0) {
                throw new ToolException(
                        ErrorCode.RESULT_TOO_LARGE,
                        "The names of the columns alone exceed " + limits.prefix() + "max_bytes. Select fewer.");
            }
            int kept = buffer.length();
            String last = "";
            int taken = 0;
            for (List<@Nullable Object> row = source.next(); row != null; row = source.next()) {
                taken++;
                if (rows == limits.rows()) {
                    truncate(
                            "max_rows",
                            "Only the first " + rows + " rows are shown. Filter or aggregate, or page"
                                    + " with ORDER BY, LIMIT and OFFSET.");
                    break;
                }
                Json.write(out, row);
                out.flush();
                long size = utf8Length(buffer.substring(kept));
                if (size > room) {
                    last = rows == 0 ? shortened(row, room) : "";
                    rows += last.isEmpty() ? 0 : 1;
                    truncate(
                            "max_bytes",
                            "The answer stops at " + new ByteSize(limits.bytes())
                                    + (last.isEmpty() ? "" : ", and values that end in " + CUT + " were cut")
                                    + ". Select fewer rows or columns, or parts of long values.");
                    break;
                }
                room -= size;
                kept = buffer.length();
                rows++;
            }
            out.close();
            buffer.setLength(kept);
            buffer.append(last);
            return taken;
        }
    }

    public int fill(ResultSet result, List<Column> columns) throws SQLException {
        return fill(
                columns.stream().map(Column::name).toList(),
                columns.stream().map(Column::type).toList(),
                rowsOf(result, columns));
    }

    public static Source rowsOf(ResultSet result, List<Column> columns) {
        return () -> {
            if (!result.next()) {
                return null;
            }
            List<@Nullable Object> row = new ArrayList<>(columns.size());
            for (int i = 0; i < columns.size(); i++) {
                row.add(columns.get(i).reader().read(result, i + 1));
            }
            return row;
        };
    }

    public boolean isTruncated() {
        return !truncatedBy.isEmpty();
    }

    public void affected(long count) {
        affected = count;
    }

    public String json() {
        StringBuilder json = new StringBuilder(buffer.length() + TAIL_BYTES)
                .append(buffer.isEmpty() ? "{\"columns\":[],\"types\":[],\"rows\":[" : buffer)
                .append("],\"row_count\":")
                .append(rows)
                .append(",\"truncated\":")
                .append(isTruncated());
        if (isTruncated()) {
            json.append(",\"truncated_by\":\"")
                    .append(truncatedBy)
                    .append("\",\"hint\":")
                    .append(Json.write(hint));
        }
        if (affected >= 0) {
            json.append(",\"rows_affected\":").append(affected);
        }
        return json.append(warnings).append('}').toString();
    }

    private void truncate(String limit, String advice) {
        truncatedBy = limits.prefix() + limit;
        hint = advice;
    }

    /** The row with its longest values cut until it fits, or nothing. */
    private static String shortened(List<@Nullable Object> row, long room) {
        for (long length = room; length >= 1; length = length * 9 / 10) {
            List<@Nullable Object> cut = new ArrayList<>(row);
            for (int i = 0; i < cut.size(); i++) {
                Object value = cut.get(i);
                String whole = value instanceof Map || value instanceof List
                        ? Json.write(value)
                        : value instanceof String own ? own : "";
                if (whole.length() > length) {
                    int end = (int) length - (Character.isLowSurrogate(whole.charAt((int) length)) ? 1 : 0);
                    cut.set(i, whole.substring(0, end) + CUT);
                }
            }
            String json = Json.write(cut);
            long size = utf8Length(json);
            if (size <= room) {
                return json;
            }
            length = Math.min(length, length * 2 * room / size + 2);
        }
        return "";
    }

    private static long utf8Length(String text) {
        long bytes = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            bytes += c < 0x80 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
        }
        return bytes;
    }
}

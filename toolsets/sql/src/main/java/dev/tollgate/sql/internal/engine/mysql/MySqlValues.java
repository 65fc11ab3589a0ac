package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.result.SqlValues;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads MySQL's values, each by the way through the driver that leaves it as it is. */
final class MySqlValues {
    private MySqlValues() {}

    static SqlValues.Reader reader(String type) {
        return switch (type.replace(" UNSIGNED", "")) {
            case "TINYINT", "SMALLINT", "MEDIUMINT", "INTEGER", "INT", "BIGINT", "DECIMAL", "YEAR" ->
                SqlValues.fromText(SqlValues::number);
            case "FLOAT", "DOUBLE" -> SqlValues.fromText(SqlValues::floating);
            case "DATETIME", "TIMESTAMP" ->
                (row, column) -> {
                    String text = stored(row, column);
                    return text == null ? null : SqlValues.timestamp(withoutZeros(text));
                };
            case "DATE", "TIME" -> MySqlValues::stored;
            case "JSON" -> SqlValues.fromText(SqlValues::json);
            case "BIT" ->
                (row, column) -> {
                    byte[] bits = row.getBytes(column);
                    return bits == null ? null : SqlValues.of(new BigInteger(1, bits));
                };
            case "BINARY",
                    "VARBINARY",
                    "TINYBLOB",
                    "BLOB",
                    "MEDIUMBLOB",
                    "LONGBLOB",
                    "GEOMETRY",
                    "POINT",
                    "LINESTRING",
                    "POLYGON",
                    "MULTIPOINT",
                    "MULTILINESTRING",
                    "MULTIPOLYGON",
                    "GEOMETRYCOLLECTION",
                    "VECTOR" -> (row, column) -> SqlValues.of(row.getBytes(column));
            default -> ResultSet::getString;
        };
    }

    private static @Nullable String stored(ResultSet row, int column) throws SQLException {
        MySqlTimeCodec.Stored value = row.getObject(column, MySqlTimeCodec.Stored.class);
        return value == null ? null : value.text();
    }

    /** Drops the zeros at the end of a fraction. */
    private static String withoutZeros(String time) {
        int point = time.indexOf('.');
        int end = time.length();
        while (point >= 0 && end > point && "0.".indexOf(time.charAt(end - 1)) >= 0) {
            end--;
        }
        return time.substring(0, end);
    }
}

package dev.tollgate.sql.internal.engine.mysql;

import java.sql.SQLException;
import java.util.Calendar;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.client.ColumnDecoder;
import org.mariadb.jdbc.client.Context;
import org.mariadb.jdbc.client.DataType;
import org.mariadb.jdbc.client.ReadableByteBuf;
import org.mariadb.jdbc.client.socket.Writer;
import org.mariadb.jdbc.client.util.MutableInt;
import org.mariadb.jdbc.plugin.Codec;

/**
 * Has MariaDB's driver give dates and times as the server sent them. Its own readers move a day that does not exist and
 * a time that the JVM's zone skips, and drop the leading zeros of a fraction. The driver finds this as a service.
 */
public final class MySqlTimeCodec implements Codec<MySqlTimeCodec.Stored> {
    private static final int MICRO_DIGITS = 6;

    /** The text that the engine's own client shows. */
    public record Stored(String text) {}

    @Override
    public String className() {
        return Stored.class.getName();
    }

    @Override
    public boolean canDecode(ColumnDecoder column, Class<?> type) {
        return type == Stored.class;
    }

    @Override
    public Stored decodeText(
            ReadableByteBuf bytes,
            MutableInt length,
            ColumnDecoder column,
            @Nullable Calendar calendar,
            Context context) {
        return new Stored(bytes.readAscii(length.get()));
    }

    /** The binary protocol leaves out the fields at the end that are zero. */
    @Override
    public Stored decodeBinary(
            ReadableByteBuf bytes,
            MutableInt length,
            ColumnDecoder column,
            @Nullable Calendar calendar,
            Context context) {
        int size = length.get();
        if (column.getType() == DataType.TIME) {
            String sign = size > 0 && bytes.readByte() == 1 ? "-" : "";
            int hours = size > 0 ? bytes.readInt() * 24 : 0;
            return new Stored(sign + clock(bytes, hours, size > 0, size > 8, column));
        }
        String date = size == 0
                ? "0000-00-00"
                : String.format(
                        Locale.ROOT, "%04d-%02d-%02d", bytes.readUnsignedShort(), bytes.readByte(), bytes.readByte());
        boolean timed = column.getType() == DataType.DATETIME || column.getType() == DataType.TIMESTAMP;
        return new Stored(timed ? date + " " + clock(bytes, 0, size > 4, size > 7, column) : date);
    }

    private static String clock(
            ReadableByteBuf bytes, int hours, boolean sent, boolean fraction, ColumnDecoder column) {
        String clock = sent
                ? String.format(
                        Locale.ROOT, "%02d:%02d:%02d", hours + bytes.readByte(), bytes.readByte(), bytes.readByte())
                : "00:00:00";
        int digits = Math.min(column.getDecimals(), MICRO_DIGITS);
        String micros = String.format(Locale.ROOT, "%06d", fraction ? bytes.readInt() : 0);
        return digits <= 0 ? clock : clock + "." + micros.substring(0, digits);
    }

    @Override
    public boolean canEncode(Object value) {
        return false;
    }

    @Override
    public void encodeText(
            Writer writer, Context context, Stored value, @Nullable Calendar calendar, @Nullable Long length)
            throws SQLException {
        throw readOnly();
    }

    @Override
    public void encodeBinary(
            Writer writer, Context context, Stored value, @Nullable Calendar calendar, @Nullable Long length)
            throws SQLException {
        throw readOnly();
    }

    @Override
    public int getApproximateTextProtocolLength(Stored value, @Nullable Long length) {
        return value.text().length();
    }

    @Override
    public int getBinaryEncodeType() {
        return DataType.VARSTRING.get();
    }

    private static SQLException readOnly() {
        return new SQLException("A stored time is no parameter.");
    }
}

package dev.tollgate.sql.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Splits CSV into cells without decoding it, for as long as no two readers could disagree on them. */
final class PlainLines {
    private static final int BUFFER = 1 << 20;
    /** Bytes that need no second look inside a cell. */
    private static final boolean[] ORDINARY = new boolean[256];

    static {
        for (int b = ' '; b < ORDINARY.length; b++) {
            // The three are the first bytes of Unicode's other spaces.
            ORDINARY[b] = b != '"' && b != ',' && b != 0xE1 && b != 0xE2 && b != 0xE3;
        }
    }

    /** The file is not plain. */
    static final class Irregular extends Exception {
        private static final long serialVersionUID = 1;

        Irregular() {
            super(null, null, false, false);
        }
    }

    final byte[] bytes = new byte[BUFFER + 1];
    final int[] starts;
    final int[] ends;

    /** Where the current row starts in the file, counting from 1. */
    long line;

    private final InputStream in;
    private long nextLine = 1;
    private int at;
    private int limit;
    private boolean ended;
    private @Nullable Boolean crLf;

    PlainLines(InputStream in, int columns) throws IOException {
        this.in = in;
        this.starts = new int[columns];
        this.ends = new int[columns];
        fill();
        at = limit > 3 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF ? 3 : 0;
    }

    boolean endsLinesWithCrLf() {
        return Boolean.TRUE.equals(crLf);
    }

    /** Moves to the next row. One of over half the buffer may count as irregular. */
    boolean next() throws IOException, Irregular {
        if (!ended && limit - at < BUFFER / 2) {
            fill();
        }
        if (at >= limit) {
            return false;
        }
        line = nextLine++;
        for (int column = 0; column < starts.length; column++) {
            cell(column);
            boolean last = column == starts.length - 1;
            if (last) {
                endOfLine();
            } else {
                require(bytes[at++] == ',');
            }
        }
        return true;
    }

    String text(int column) {
        String text = new String(bytes, starts[column], ends[column] - starts[column], UTF_8);
        return text.indexOf('"') < 0 ? text : text.replace("\"\"", "\"");
    }

    private void cell(int column) throws Irregular {
        byte[] data = bytes;
        boolean quoted = data[at] == '"';
        int start = quoted ? at + 1 : at;
        int end = start;
        int quotes = 0;
        while (true) {
            while (ORDINARY[data[end] & 0xFF]) {
                end++;
            }
            byte b = data[end];
            if (b < 0) {
                require(end + 2 < limit
                        && !Character.isWhitespace(
                                (b & 0xF) << 12 | (data[end + 1] & 0x3F) << 6 | (data[end + 2] & 0x3F)));
            } else if (!quoted || (b == '"' && data[end + 1] != '"')) {
                break;
            } else if (b == '"') {
                quotes++;
                end++;
            } else {
                require(b == ',' || b == '\n');
                nextLine += b == '\n' ? 1 : 0;
            }
            end++;
        }
        require(quotes % 2 == 0 && (end == start || ((data[start] & 0xFF) > ' ' && (data[end - 1] & 0xFF) > ' ')));
        starts[column] = start;
        ends[column] = end;
        at = quoted ? end + 1 : end;
    }

    private void endOfLine() throws Irregular {
        if (at == limit && ended) {
            return;
        }
        boolean cr = bytes[at] == '\r';
        at += cr ? 1 : 0;
        require(bytes[at++] == '\n' && (crLf == null || crLf == cr));
        crLf = cr;
    }

    /** The byte after the last is 0, which ends every loop. */
    private void fill() throws IOException {
        System.arraycopy(bytes, at, bytes, 0, limit - at);
        limit -= at;
        at = 0;
        limit += in.readNBytes(bytes, limit, BUFFER - limit);
        ended = limit < BUFFER;
        bytes[limit] = 0;
    }

    static void require(boolean plain) throws Irregular {
        if (!plain) {
            throw new Irregular();
        }
    }
}

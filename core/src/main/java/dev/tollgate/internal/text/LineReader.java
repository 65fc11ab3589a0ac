package dev.tollgate.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** Splits a stream into lines of bounded length, without decoding them. */
public final class LineReader {
    /** A line was over the limit. It has been skipped, so reading can go on. */
    public static final class TooLong extends Exception {
        private static final long serialVersionUID = 1;

        /** The message holds the line's two ends. */
        TooLong(String ends) {
            super(ends, null, false, false);
        }
    }

    private static final int END_BYTES = 200;

    private final InputStream in;
    private final long limit;
    private final byte[] buffer = new byte[64 * 1024];
    private int start;
    private int end;
    private String tail = "";

    public LineReader(InputStream in, long limit) {
        this.in = in;
        this.limit = limit;
    }

    /** The next line without its {@code \n}, or nothing at the end of the stream. */
    public Optional<byte[]> next() throws IOException, TooLong {
        ByteArrayOutputStream line = new ByteArrayOutputStream(256);
        long length = 0;
        while (start < end || fill()) {
            int stop = start;
            while (stop < end && buffer[stop] != '\n') {
                stop++;
            }
            length += stop - start;
            if (length > limit) {
                int kept = Math.min(stop - start, END_BYTES);
                tail = tail.substring(Math.max(0, tail.length() - END_BYTES))
                        + new String(buffer, stop - kept, kept, UTF_8);
            }
            if (length <= limit || line.size() < END_BYTES) {
                line.write(buffer, start, stop - start);
            }
            start = stop + 1;
            if (stop < end) {
                return whole(line, length);
            }
        }
        return length == 0 ? Optional.empty() : whole(line, length);
    }

    /** Whether more input has arrived already. */
    public boolean hasMore() {
        return start < end;
    }

    private Optional<byte[]> whole(ByteArrayOutputStream line, long length) throws TooLong {
        if (length > limit) {
            throw new TooLong(new String(line.toByteArray(), 0, Math.min(line.size(), END_BYTES), UTF_8) + tail);
        }
        return Optional.of(line.toByteArray());
    }

    private boolean fill() throws IOException {
        start = 0;
        end = in.read(buffer);
        return end > 0;
    }
}

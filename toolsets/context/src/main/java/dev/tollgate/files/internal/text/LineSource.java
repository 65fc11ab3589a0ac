package dev.tollgate.files.internal.text;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Reader;

/** Reads lines that end in LF, CRLF or CR, holding no more of one than was asked for. */
public final class LineSource implements AutoCloseable {
    private final Reader reader;
    private final char[] buffer = new char[8192];
    private int position;
    private int end;
    private long length;
    private boolean ended;

    public LineSource(Reader reader) {
        this.reader = reader;
    }

    public boolean hasNext() throws IOException {
        if (position == end) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException();
            }
            position = 0;
            end = Math.max(0, reader.read(buffer));
        }
        return position < end;
    }

    /** Passes one line, and gives at most {@code keep} of its characters from index {@code from} on. */
    public String next(long from, int keep) throws IOException {
        StringBuilder line = new StringBuilder();
        length = 0;
        ended = false;
        while (!ended && hasNext()) {
            char unit = buffer[position++];
            ended = unit == '\n' || unit == '\r';
            if (unit == '\r' && hasNext() && buffer[position] == '\n') {
                position++;
            } else if (!ended && length++ >= from && line.length() < keep) {
                line.append(unit);
            }
        }
        return line.toString();
    }

    /** The whole length of the last line. */
    public long length() {
        return length;
    }

    /** Whether the last line had a line end. */
    public boolean ended() {
        return ended;
    }

    /** Passes up to this many lines, and says how many there were. */
    public long skip(long count) throws IOException {
        long passed = 0;
        for (; passed < count && hasNext(); passed++) {
            next(0, 0);
        }
        return passed;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}

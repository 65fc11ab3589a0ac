package dev.tollgate.python.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One message between the server and a worker: a kind byte, a four-byte length, and the payload. */
public final class WorkerFrame {
    /** To the worker: a script and its variables, as JSON. */
    public static final char RUN = 'R';
    /** To the worker: the answer to a {@link #CALL}, as JSON. */
    public static final char ANSWER = 'A';
    /** To the worker: destroy the interpreter and prepare a fresh one. */
    public static final char RESET = 'Z';
    /** The worker is up. A script cannot send this. */
    public static final char READY = 'Y';
    /** The script has the interpreter now, and earlier frames belong to an earlier one. A script cannot send this. */
    public static final char STARTED = 'S';
    /** The interpreter is no more. The payload names the limit that ended it, if one did. */
    public static final char GONE = 'G';

    public static final char STDOUT = 'O';
    public static final char STDERR = 'E';
    public static final char CALL = 'C';
    /** A PNG, in Base64. */
    public static final char IMAGE = 'I';
    /** How the script ended, as JSON. */
    public static final char DONE = 'D';

    private static final int HEADER = 5;

    private final char kind;
    private final byte[] payload;

    public WorkerFrame(char kind, byte[] payload) {
        this.kind = kind;
        this.payload = payload;
    }

    public WorkerFrame(char kind, String text) {
        this(kind, text.getBytes(UTF_8));
    }

    /** The next frame, or null at the end of the stream. A frame longer than {@code maxBytes} is an error. */
    public static @Nullable WorkerFrame read(DataInputStream in, int maxBytes) throws IOException {
        int kind = in.read();
        if (kind < 0) {
            return null;
        }
        int length = in.readInt();
        if (length < 0 || length > maxBytes) {
            throw new IOException("A message is longer than the limit of " + maxBytes + " bytes.");
        }
        byte[] payload = in.readNBytes(length);
        if (payload.length < length) {
            throw new EOFException("A message was cut short.");
        }
        return new WorkerFrame((char) kind, payload);
    }

    public void write(OutputStream out) throws IOException {
        out.write(ByteBuffer.allocate(HEADER + payload.length)
                .put((byte) kind)
                .putInt(payload.length)
                .put(payload)
                .array());
        out.flush();
    }

    public char kind() {
        return kind;
    }

    public byte[] payload() {
        return payload;
    }

    public String text() {
        return new String(payload, UTF_8);
    }
}

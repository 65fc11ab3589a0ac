package dev.tollgate.server.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Secrets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Masks secrets in all that the process prints, a service's own prints included. It passes on whole lines. */
public final class MaskingStream extends OutputStream {
    private static final int MAX_HELD_BYTES = 1 << 20;

    private final ByteArrayOutputStream held = new ByteArrayOutputStream();
    private final OutputStream target;
    private final Secrets secrets;

    public MaskingStream(OutputStream target, Secrets secrets) {
        this.target = target;
        this.secrets = secrets;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
        held.write(bytes, offset, length);
        if ((length > 0 && bytes[offset + length - 1] == '\n') || held.size() > MAX_HELD_BYTES) {
            String text = held.toString(UTF_8);
            held.reset();
            target.write(secrets.hide(text).getBytes(UTF_8));
        }
    }
}

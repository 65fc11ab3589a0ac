package dev.tollgate.python.internal.graalpy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/**
 * Notices when a file that a script may have written is read as bytecode. GraalPy shares loaded code between contexts
 * under the name and time that a {@code .pyc} claims, so such a file could stand in for a module of a later call.
 */
final class BytecodeAlarm extends ForwardingChannel {
    /** How this GraalPy's {@code .pyc} files begin. */
    private static final ByteBuffer MAGIC = ByteBuffer.wrap(new byte[] {'R', 'S', '\r', '\n'});

    private final Runnable alarm;
    private final ByteBuffer start = ByteBuffer.allocate(MAGIC.capacity());

    BytecodeAlarm(SeekableByteChannel file, Runnable alarm) {
        super(file);
        this.alarm = alarm;
    }

    /** Judges the bytes that are handed out, since another thread may be changing the file. */
    @Override
    public synchronized int read(ByteBuffer target) throws IOException {
        int from = target.position();
        int count = super.read(target);
        for (int i = 0; i < count && start.hasRemaining(); i++) {
            start.put(target.get(from + i));
            if (!start.hasRemaining() && start.duplicate().flip().equals(MAGIC)) {
                alarm.run();
            }
        }
        return count;
    }
}

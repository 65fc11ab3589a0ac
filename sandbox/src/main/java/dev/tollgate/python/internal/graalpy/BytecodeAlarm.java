package dev.tollgate.python.internal.graalpy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/**
 * Notices when a file that a script may have written is read as bytecode. GraalPy shares loaded code between contexts
 * under the name and time that a {@code .pyc} claims, so such a file could stand in for a module of a later call.
 */
final class BytecodeAlarm implements SeekableByteChannel {
    /** How this GraalPy's {@code .pyc} files begin. */
    private static final ByteBuffer MAGIC = ByteBuffer.wrap(new byte[] {'R', 'S', '\r', '\n'});

    private final SeekableByteChannel file;
    private final Runnable alarm;
    private final ByteBuffer start = ByteBuffer.allocate(MAGIC.capacity());

    BytecodeAlarm(SeekableByteChannel file, Runnable alarm) {
        this.file = file;
        this.alarm = alarm;
    }

    /** Judges the bytes that are handed out, since another thread may be changing the file. */
    @Override
    public synchronized int read(ByteBuffer target) throws IOException {
        int from = target.position();
        int count = file.read(target);
        for (int i = 0; i < count && start.hasRemaining(); i++) {
            start.put(target.get(from + i));
            if (!start.hasRemaining() && start.duplicate().flip().equals(MAGIC)) {
                alarm.run();
            }
        }
        return count;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        return file.write(source);
    }

    @Override
    public long position() throws IOException {
        return file.position();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
        file.position(position);
        return this;
    }

    @Override
    public long size() throws IOException {
        return file.size();
    }

    @Override
    public SeekableByteChannel truncate(long size) throws IOException {
        file.truncate(size);
        return this;
    }

    @Override
    public boolean isOpen() {
        return file.isOpen();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

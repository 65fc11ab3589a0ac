package dev.tollgate.python.internal.graalpy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.HashSet;
import java.util.Set;

/** A writable file as POSIX has it, and Java does not: one that is appended to can be read, and truncating can grow it. */
final class PosixChannel extends ForwardingChannel {
    private final boolean appends;

    private PosixChannel(SeekableByteChannel file, boolean appends) {
        super(file);
        this.appends = appends;
    }

    static SeekableByteChannel open(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        Set<OpenOption> wanted = new HashSet<>(options);
        boolean appends = wanted.remove(StandardOpenOption.APPEND);
        if (appends) {
            wanted.addAll(Set.of(StandardOpenOption.READ, StandardOpenOption.WRITE));
        }
        return new PosixChannel(Files.newByteChannel(path, wanted, attributes), appends);
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        if (appends) {
            position(size());
        }
        return super.write(source);
    }

    @Override
    public SeekableByteChannel truncate(long size) throws IOException {
        long position = position();
        if (size > size()) {
            position(size - 1);
            super.write(ByteBuffer.allocate(1));
        } else {
            super.truncate(size);
        }
        return position(position);
    }
}

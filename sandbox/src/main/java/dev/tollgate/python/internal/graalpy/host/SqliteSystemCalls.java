package dev.tollgate.python.internal.graalpy.host;

import com.dylibso.chicory.runtime.Memory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.graalvm.polyglot.io.FileSystem;

/** The calls of WASI preview 1 that SQLite makes, answered from the interpreter's files and under their limits. */
final class SqliteSystemCalls {
    private static final int BAD_DESCRIPTOR = 8;
    private static final int EXISTS = 20;
    private static final int INPUT_OUTPUT = 29;
    private static final int NO_ENTRY = 44;
    private static final int NO_SPACE = 51;
    private static final int NOT_SUPPORTED = 52;
    private static final int ROOT = 3;
    private static final byte DIRECTORY = 3;
    private static final byte REGULAR_FILE = 4;
    private static final long RIGHT_TO_WRITE = 1 << 6;

    private record OpenFile(Path path, SeekableByteChannel channel) {}

    private final FileSystem files;
    private final Map<Long, OpenFile> open = new HashMap<>();
    /** SQLite locks a database by making a folder. Kept here, that works beside a read-only file too. */
    private final Set<Path> locks = new HashSet<>();

    private int lastDescriptor = ROOT;

    SqliteSystemCalls(FileSystem files) {
        this.files = files;
    }

    /** Gives the error number, or 0. */
    int call(String name, Memory memory, long[] arguments) {
        try {
            if (name.startsWith("path_")) {
                return onPath(name, memory, arguments);
            }
            if (!name.startsWith("fd_")) {
                return onProcess(name, memory, arguments);
            }
            OpenFile file = open.get(arguments[0]);
            return file == null ? onRoot(name, memory, arguments) : onFile(name, file, memory, arguments);
        } catch (NoSuchFileException e) {
            return NO_ENTRY;
        } catch (FileAlreadyExistsException e) {
            return EXISTS;
        } catch (IOException | NonWritableChannelException e) {
            return String.valueOf(e.getMessage()).contains("space") ? NO_SPACE : INPUT_OUTPUT;
        }
    }

    private static int onProcess(String name, Memory memory, long[] arguments) {
        switch (name) {
            case "environ_sizes_get" -> {
                memory.writeI32((int) arguments[0], 0);
                memory.writeI32((int) arguments[1], 0);
            }
            case "clock_time_get" -> memory.writeLong((int) arguments[2], System.currentTimeMillis() * 1_000_000);
            case "random_get" -> {
                byte[] bytes = new byte[(int) arguments[1]];
                new SecureRandom().nextBytes(bytes);
                memory.write((int) arguments[0], bytes);
            }
            default -> {
                return NOT_SUPPORTED;
            }
        }
        return 0;
    }

    /** The one folder that is open from the start is {@code /}. */
    private static int onRoot(String name, Memory memory, long[] arguments) {
        int result = arguments.length > 1 ? (int) arguments[1] : 0;
        switch (arguments[0] == ROOT ? name : "") {
            case "fd_prestat_get" -> memory.writeLong(result, 1L << 32);
            case "fd_prestat_dir_name" -> memory.writeByte(result, (byte) '/');
            case "fd_fdstat_get" -> grantAllRights(memory, result, DIRECTORY);
            default -> {
                return BAD_DESCRIPTOR;
            }
        }
        return 0;
    }

    private int onFile(String name, OpenFile file, Memory memory, long[] arguments) throws IOException {
        SeekableByteChannel channel = file.channel();
        switch (name) {
            case "fd_read", "fd_write" -> {
                int total = 0;
                for (int part = 0; part < arguments[2]; part++) {
                    int address = memory.readInt((int) arguments[1] + 8 * part);
                    int length = memory.readInt((int) arguments[1] + 8 * part + 4);
                    total += name.equals("fd_read")
                            ? read(channel, memory, address, length)
                            : channel.write(ByteBuffer.wrap(memory.readBytes(address, length)));
                }
                memory.writeI32((int) arguments[3], total);
            }
            case "fd_seek" -> {
                long base = arguments[2] == 0 ? 0 : arguments[2] == 1 ? channel.position() : channel.size();
                memory.writeLong(
                        (int) arguments[3],
                        channel.position(base + arguments[1]).position());
            }
            case "fd_filestat_get" -> describe(memory, (int) arguments[1], file.path(), REGULAR_FILE, channel.size());
            case "fd_fdstat_get" -> grantAllRights(memory, (int) arguments[1], REGULAR_FILE);
            case "fd_filestat_set_size" -> channel.truncate(arguments[1]);
            case "fd_sync", "fd_datasync" -> {}
            case "fd_close" -> {
                open.remove(arguments[0]);
                channel.close();
            }
            default -> {
                return NOT_SUPPORTED;
            }
        }
        return 0;
    }

    private int onPath(String name, Memory memory, long[] arguments) throws IOException {
        int at = name.equals("path_open") || name.startsWith("path_filestat") ? 2 : 1;
        Path path = files.parsePath("/" + memory.readString((int) arguments[at], (int) arguments[at + 1]));
        switch (name) {
            case "path_open" -> {
                SeekableByteChannel channel = files.newByteChannel(path, options(arguments[4], arguments[5]));
                open.put((long) ++lastDescriptor, new OpenFile(path, channel));
                memory.writeI32((int) arguments[8], lastDescriptor);
            }
            case "path_filestat_get" -> {
                Map<String, Object> facts = locks.contains(path) ? Map.of() : files.readAttributes(path, "basic:*");
                byte type = Boolean.TRUE.equals(facts.get("isRegularFile")) ? REGULAR_FILE : DIRECTORY;
                describe(memory, (int) arguments[4], path, type, (Long) facts.getOrDefault("size", 0L));
            }
            case "path_unlink_file" -> files.delete(path);
            case "path_create_directory" -> {
                return locks.add(path) ? 0 : EXISTS;
            }
            case "path_remove_directory" -> {
                return locks.remove(path) ? 0 : NO_ENTRY;
            }
            default -> {
                return NOT_SUPPORTED;
            }
        }
        return 0;
    }

    private static Set<OpenOption> options(long flags, long rights) {
        Set<OpenOption> options = new HashSet<>(Set.of(StandardOpenOption.READ));
        if ((rights & RIGHT_TO_WRITE) != 0) {
            options.add(StandardOpenOption.WRITE);
        }
        if ((flags & 1) != 0) {
            options.add((flags & 4) != 0 ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE);
        }
        if ((flags & 8) != 0) {
            options.add(StandardOpenOption.TRUNCATE_EXISTING);
        }
        return options;
    }

    private static int read(SeekableByteChannel channel, Memory memory, int address, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        int count = Math.max(0, channel.read(buffer));
        memory.write(address, buffer.array(), 0, count);
        return count;
    }

    private static void describe(Memory memory, int address, Path path, byte type, long size) {
        memory.write(address, new byte[64]);
        memory.writeLong(address + 8, Integer.toUnsignedLong(path.toString().hashCode()));
        memory.writeByte(address + 16, type);
        memory.writeLong(address + 24, 1);
        memory.writeLong(address + 32, size);
    }

    /** The files themselves refuse what a script may not do. */
    private static void grantAllRights(Memory memory, int address, byte type) {
        memory.writeLong(address, type);
        memory.writeLong(address + 8, -1);
        memory.writeLong(address + 16, -1);
    }
}

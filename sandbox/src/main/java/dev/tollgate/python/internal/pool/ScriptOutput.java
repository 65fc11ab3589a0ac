package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Cuts a script's two streams into lines, and keeps no more than the limit. */
final class ScriptOutput {
    private final List<String> lines = new ArrayList<>();
    private final ByteArrayOutputStream stdout = new ByteArrayOutputStream();
    private final ByteArrayOutputStream stderr = new ByteArrayOutputStream();
    private final BiConsumer<String, Boolean> listener;
    private long room;

    ScriptOutput(long limit, BiConsumer<String, Boolean> listener) {
        this.room = limit;
        this.listener = listener;
    }

    /** Keeps what fits, and tells whether all did. */
    boolean add(byte[] bytes, boolean toStderr) {
        int length = (int) Math.min(bytes.length, room);
        // A cut never splits a character.
        while (length > 0 && length < bytes.length && (bytes[length] & 0xC0) == 0x80) {
            length--;
        }
        room -= length;
        ByteArrayOutputStream pending = toStderr ? stderr : stdout;
        int start = 0;
        for (int i = 0; i < length; i++) {
            if (bytes[i] == '\n') {
                pending.write(bytes, start, i - start);
                endLine(pending, toStderr);
                start = i + 1;
            }
        }
        pending.write(bytes, start, length - start);
        return length == bytes.length;
    }

    long room() {
        return room;
    }

    /** All lines, with those that have no line end yet. */
    List<String> finish() {
        if (stdout.size() > 0) {
            endLine(stdout, false);
        }
        if (stderr.size() > 0) {
            endLine(stderr, true);
        }
        return List.copyOf(lines);
    }

    private void endLine(ByteArrayOutputStream pending, boolean toStderr) {
        String line = pending.toString(UTF_8);
        pending.reset();
        lines.add(line);
        listener.accept(line, toStderr);
    }
}

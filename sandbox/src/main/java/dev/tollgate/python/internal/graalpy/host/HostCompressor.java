package dev.tollgate.python.internal.graalpy.host;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyExecutable;

/** Called with data, gives what has been compressed so far. Called with nothing, gives the rest. */
final class HostCompressor implements ProxyExecutable {
    private final ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    private final OutputStream writer;

    private HostCompressor(CompressedFormat format) throws IOException {
        writer = format.writer(compressed);
    }

    /** Gives false for settings that the format does not have. */
    static Object open(Value[] arguments) {
        try {
            return new HostCompressor(CompressedFormat.of(arguments));
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }

    @Override
    public synchronized Object execute(Value... data) {
        try {
            if (data.length == 0) {
                writer.close();
            } else {
                writer.write(Latin1.bytes(data[0]));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String result = Latin1.text(compressed.toByteArray());
        compressed.reset();
        return result;
    }
}

package dev.tollgate.python.internal.graalpy.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.Semaphore;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZFormatException;

/**
 * Python pushes data into a decompressor, and Java's libraries pull it from a stream. So the library runs on a thread of
 * its own, and that and the caller take turns: only one of them runs at a time.
 *
 * <p>Called with data and a limit, it decodes until it has given more than that or needs more data. The answer is a
 * letter and then the output: {@code M} if there is more, {@code N} if it needs data, {@code E} at the end, and
 * otherwise the kind of failure. Called with nothing, it gives the data that it has not used; with one argument, it ends.
 */
final class HostDecompressor implements ProxyExecutable {
    private static final int STEP = 1 << 15;

    private final CompressedFormat format;
    private final DecoderThreads threads;
    private final Semaphore decodersTurn = new Semaphore(0);
    private final Semaphore callersTurn = new Semaphore(0);
    private final StringBuilder output = new StringBuilder();
    private String input = "";
    private int used;
    private long wanted;
    private char state = 'N';
    private @Nullable Thread thread;

    HostDecompressor(CompressedFormat format, DecoderThreads threads) {
        this.format = format;
        this.threads = threads;
    }

    @Override
    public synchronized Object execute(Value... arguments) {
        if (arguments.length == 0) {
            return input.substring(used);
        }
        if (arguments.length == 1) {
            threads.end(thread);
            state = 'D';
            return "";
        }
        String data = arguments[0].asString();
        if (!data.isEmpty()) {
            input = input.substring(used) + data;
            used = 0;
        }
        wanted = arguments[1].asLong();
        thread = thread == null ? threads.start(this::decode) : thread;
        if (thread == null) {
            return "T";
        }
        if (state == 'N' || state == 'M') {
            decodersTurn.release();
            callersTurn.acquireUninterruptibly();
        }
        String answer = state + output.toString();
        output.setLength(0);
        return answer;
    }

    private void decode() {
        char end = 'D';
        try {
            decodersTurn.acquire();
            InputStream reader = format.reader(new Pushed());
            byte[] buffer = new byte[STEP];
            for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
                output.append(new String(buffer, 0, count, ISO_8859_1));
                if (output.length() > wanted) {
                    pause('M');
                }
            }
            end = 'E';
        } catch (XZFormatException e) {
            end = 'F';
        } catch (MemoryLimitException e) {
            end = 'L';
        } catch (IOException | InterruptedException | RuntimeException e) {
            // The data is corrupt, or the interpreter is gone.
        } finally {
            state = end;
            callersTurn.release();
        }
    }

    private void pause(char why) throws InterruptedIOException {
        state = why;
        callersTurn.release();
        try {
            decodersTurn.acquire();
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }

    private final class Pushed extends InputStream {
        @Override
        public int read() throws IOException {
            while (used == input.length()) {
                pause('N');
            }
            return input.charAt(used++) & 0xFF;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            for (int i = 0; i < length; i++) {
                target[offset + i] = (byte) read();
            }
            return length;
        }
    }
}

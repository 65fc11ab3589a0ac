package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.LineReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads server-sent events, each of bounded size. */
final class EventStream {
    private String lastId = "";
    private long retryMillis = 1000;

    /** Where to take the stream up again; empty if it cannot be. */
    String lastId() {
        return lastId;
    }

    long retryMillis() {
        return retryMillis;
    }

    /** Reads to the end of the stream. {@code tooLarge} gets what is kept of an event that is skipped. */
    void read(InputStream stream, long limit, Consumer<byte[]> events, Consumer<String> tooLarge) throws IOException {
        LineReader lines = new LineReader(stream, limit);
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        while (true) {
            Optional<byte[]> next;
            try {
                next = lines.next();
            } catch (LineReader.TooLong e) {
                tooLarge.accept(String.valueOf(e.getMessage()));
                continue;
            }
            if (next.isEmpty()) {
                return;
            }
            String line = new String(next.get(), UTF_8);
            line = line.endsWith("\r") ? line.substring(0, line.length() - 1) : line;
            String value = line.substring(line.indexOf(':') + 1).stripLeading();
            if (line.isEmpty() && data.size() > 0) {
                if (data.size() > limit) {
                    tooLarge.accept("");
                } else {
                    events.accept(data.toByteArray());
                }
                data.reset();
            } else if (line.startsWith("data:") && !value.isEmpty() && data.size() <= limit) {
                data.writeBytes((value + "\n").getBytes(UTF_8));
            } else if (line.startsWith("id:") && value.matches("[!-~]{0,1000}")) {
                lastId = value;
            } else if (line.startsWith("retry:") && value.matches("\\d{1,9}")) {
                retryMillis = Math.max(100, Math.min(30_000, Long.parseLong(value)));
            }
        }
    }
}

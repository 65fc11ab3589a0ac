package dev.tollgate.shell.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/** Reads one of a call's streams to its end, and keeps the start. */
final class CapturedStream {
    private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
    private final int limit;
    private long total;

    CapturedStream(int limit) {
        this.limit = limit;
    }

    void drain(InputStream stream) {
        try (stream) {
            byte[] buffer = new byte[16 << 10];
            for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                add(buffer, count);
            }
        } catch (IOException e) {
            // The process was killed; what it wrote until then is kept.
        }
    }

    synchronized byte[] bytes() {
        return kept.toByteArray();
    }

    /** The text. What makes it differ from the stream is added to the notes. */
    synchronized String text(String name, List<String> notes) {
        byte[] bytes = bytes();
        int end = bytes.length;
        if (total > end) {
            end = wholeCharacters(bytes, 0);
            notes.add(name + " was cut: these are the first " + end + " of " + total
                    + " bytes. Send it to a file, and read that in parts.");
        }
        return decode(Arrays.copyOf(bytes, end), name, notes);
    }

    /** Where bytes that were cut off must end, to split no character. */
    static int wholeCharacters(byte[] bytes, int start) {
        for (int i = bytes.length - 1; i >= Math.max(start, bytes.length - 3); i--) {
            if ((bytes[i] & 0xC0) != 0x80) {
                int length = Integer.numberOfLeadingZeros(~bytes[i] & 0xFF) - 24;
                return i + length > bytes.length ? i : bytes.length;
            }
        }
        return bytes.length;
    }

    static String decode(byte[] bytes, String name, List<String> notes) {
        String text = new String(bytes, UTF_8);
        if (!Arrays.equals(text.getBytes(UTF_8), bytes)) {
            notes.add(name
                    + " is not all UTF-8, and U+FFFD stands for the other bytes. Use base64 or iconv to see them.");
        }
        return text;
    }

    private synchronized void add(byte[] buffer, int count) {
        total += count;
        kept.write(buffer, 0, Math.min(count, limit - kept.size()));
    }
}

package dev.tollgate.web.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.text.Encoding;
import dev.tollgate.internal.text.Texts;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A response's body.
 *
 * @param text null for a binary, which is not downloaded
 * @param size what the server says of a binary, or -1
 * @param notes what the model should know of the text, a sentence each
 */
record Download(
        Url url, int status, String mediaType, @Nullable String text, long size, List<String> notes) {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*[\"']?([\\w.:-]+)");
    private static final Pattern BINARY =
            Pattern.compile("(?!.*\\+xml)(image|audio|video|font)/.*|application/(pdf|zip|gzip)");
    private static final Pattern HTML_START = Pattern.compile("(?i)\\s*+<(!doctype html|html|head|body)");

    /** @param header gives a header's value, or an empty string */
    static Download read(Url url, int status, UnaryOperator<String> header, InputStream wire, int limit)
            throws IOException {
        String contentType = header.apply("Content-Type");
        String mediaType =
                Texts.cut(contentType.replaceFirst("[;,].*", "").strip().toLowerCase(Locale.ROOT), 200);
        String length = header.apply("Content-Length");
        String coding = header.apply("Content-Encoding").strip().toLowerCase(Locale.ROOT);
        long size = length.matches("\\d{1,18}") && coding.isEmpty() ? Long.parseLong(length) : -1;
        Download binary = new Download(url, status, mediaType, null, size, List.of());
        if (BINARY.matcher(mediaType).matches()) {
            return binary;
        }
        // Not closed, as that would read on to the end. The caller drops the connection.
        InputStream body = new BufferedInputStream(decompressed(new BufferedInputStream(wire), coding));
        body.mark(Encoding.HEAD);
        if (Encoding.detect(body.readNBytes(Encoding.HEAD), null).isEmpty() && !contentType.matches("(?i).*utf-16.*")) {
            return binary;
        }
        body.reset();
        byte[] bytes = body.readNBytes(limit);
        List<String> notes = new ArrayList<>();
        if (body.read() >= 0) {
            notes.add("Only the first " + new ByteSize(limit) + " of the page were downloaded.");
        }
        Matcher label = CHARSET.matcher(contentType);
        Encoding encoding = Encoding.marked(bytes)
                .or(() -> label.find() ? Encoding.labelled(label.group(1)) : Optional.empty())
                .or(() -> Encoding.detect(bytes, null))
                .orElse(Encoding.PLAIN);
        if (encoding.guessed()) {
            notes.add("The page names no usable charset, and was read as windows-1252.");
        }
        return new Download(url, status, mediaType, encoding.decode(bytes), size, notes);
    }

    boolean isHtml() {
        return mediaType.equals("text/html")
                || mediaType.equals("application/xhtml+xml")
                || (mediaType.isEmpty()
                        && text != null
                        && HTML_START.matcher(text).lookingAt());
    }

    private static InputStream decompressed(InputStream wire, String coding) throws IOException {
        wire.mark(1);
        if (wire.read() < 0) {
            return wire;
        }
        wire.reset();
        return switch (coding) {
            case "", "identity" -> wire;
            case "gzip", "x-gzip" -> new GZIPInputStream(wire);
            case "deflate" -> new InflaterInputStream(wire);
            default ->
                throw new IOException("it is compressed as " + Texts.cut(coding, 40) + ", which was not asked for");
        };
    }
}

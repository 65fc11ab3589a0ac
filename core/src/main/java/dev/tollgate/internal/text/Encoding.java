package dev.tollgate.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How some bytes stand for text.
 *
 * @param markLength the bytes that the byte-order mark takes
 * @param guessed whether nothing says which code page it is
 */
public record Encoding(Charset charset, int markLength, boolean guessed) {
    public static final Encoding PLAIN = new Encoding(UTF_8, 0, false);
    public static final Charset WESTERN = Charset.forName("windows-1252");

    /** So many bytes tell text from other data. */
    public static final int HEAD = 8192;

    private static final Pattern DECLARATION = Pattern.compile(
            "(?im)(?:<meta[^<>]{1,200}charset|<\\?xml[^<>]{1,200}encoding|^#.{0,80}coding) ?[:=] ?[\"']?([\\w-]{1,40})");

    /**
     * Finds the encoding, or nothing if the bytes are not text. The bytes may end in the middle of a character.
     *
     * @param legacy the code page of text that is not Unicode and declares none
     */
    public static Optional<Encoding> detect(byte[] bytes, @Nullable Charset legacy) {
        return marked(bytes)
                .or(() -> wide(bytes))
                .or(() -> isBinary(bytes) ? Optional.empty() : Optional.of(narrow(bytes, legacy)));
    }

    /** The encoding that a byte-order mark shows. */
    public static Optional<Encoding> marked(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Optional.of(new Encoding(Charset.forName(bytes[0] == 0 ? "UTF-32BE" : "UTF-32LE"), 4, false));
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return Optional.of(new Encoding(utf16(start.startsWith("fffe")), 2, false));
        }
        return start.startsWith("efbbbf") ? Optional.of(new Encoding(UTF_8, 3, false)) : Optional.empty();
    }

    /** For a file that must be Unicode: its mark, or else a zero in its first pair of bytes, decides. */
    public static Charset unicodeOf(byte[] start) {
        return marked(start)
                .map(Encoding::charset)
                .orElse(start.length < 2 || (start[0] == 0) == (start[1] == 0) ? UTF_8 : utf16(start[1] == 0));
    }

    /** How many letters beyond ASCII are valid UTF-8, and how many sequences are not. */
    public record Utf8Count(long good, long bad) {}

    /** The bytes may end in the middle of a character, which counts as bad only if there was no good one. */
    public static Utf8Count countUtf8(InputStream bytes) throws IOException {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.allocate(HEAD).flip();
        CharBuffer out = CharBuffer.allocate(HEAD);
        long good = 0;
        long bad = 0;
        while (true) {
            CoderResult result = decoder.decode(in, out.clear(), false);
            for (int i = 0; i < out.position(); i++) {
                good += out.get(i) > 0x7F ? 1 : 0;
            }
            if (result.isError()) {
                bad++;
                in.position(in.position() + result.length());
            } else if (result.isUnderflow()) {
                byte[] more = bytes.readNBytes(HEAD - in.remaining());
                if (more.length == 0) {
                    return new Utf8Count(good, bad + (in.hasRemaining() && good == 0 ? 1 : 0));
                }
                in.compact().put(more).flip();
            }
        }
    }

    public static Optional<Charset> named(String name) {
        try {
            return Optional.of(Charset.forName(name.strip()));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** The encoding that a label stands for in practice: documents use the vendors' extensions of these. */
    public static Optional<Encoding> labelled(String label) {
        return named(label)
                .map(charset -> switch (charset.name()) {
                    case "ISO-8859-1", "US-ASCII" -> WESTERN;
                    case "GB2312", "GBK" -> named("GB18030").orElse(charset);
                    case "Shift_JIS" -> named("windows-31j").orElse(charset);
                    case "EUC-KR" -> named("x-windows-949").orElse(charset);
                    case "UTF-16" -> StandardCharsets.UTF_16LE;
                    default -> charset;
                })
                .map(charset -> new Encoding(charset, 0, false));
    }

    /** The text without the mark. Bytes that do not fit become U+FFFD. */
    public String decode(byte[] bytes) {
        return new String(bytes, markLength, bytes.length - markLength, charset);
    }

    private static Charset utf16(boolean littleEndian) {
        return littleEndian ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    /** UTF-16 without a mark: its spaces, digits and line ends put zeros on one side of each pair. */
    private static Optional<Encoding> wide(byte[] bytes) {
        int length = Math.min(bytes.length, HEAD);
        int lean = 0;
        for (int i = 0; i < length; i++) {
            lean += bytes[i] != 0 ? 0 : i % 2 == 1 ? 1 : -1;
        }
        if (lean == 0 || length % 2 == 1 || Math.abs(lean) * 50 < length) {
            return Optional.empty();
        }
        Charset charset = utf16(lean > 0);
        String text = new String(bytes, 0, length, charset);
        boolean readable = text.chars().limit(HEAD / 2 - 1).noneMatch(unit -> isControl(unit) || unit == 0xFFFD);
        return readable ? Optional.of(new Encoding(charset, 0, false)) : Optional.empty();
    }

    /** A stray NUL, as exports and crashed logs have, does not make good UTF-8 binary. */
    private static boolean isBinary(byte[] bytes) {
        String head = head(bytes);
        return (head.indexOf('\0') >= 0 && !isUtf8(Arrays.copyOf(bytes, head.length()), false))
                || head.startsWith("%PDF-")
                || head.chars().filter(Encoding::isControl).count() * 20 > head.length() + 20;
    }

    private static boolean isControl(int unit) {
        return unit < ' ' && "\t\n\r\f\u001b".indexOf(unit) < 0;
    }

    private static Encoding narrow(byte[] bytes, @Nullable Charset legacy) {
        if (isUtf8(bytes, legacy == null)) {
            return PLAIN;
        }
        Matcher declaration = DECLARATION.matcher(head(bytes));
        return (declaration.find() ? labelled(declaration.group(1)) : Optional.<Encoding>empty())
                .filter(declared -> !declared.charset.name().startsWith("UTF"))
                .orElse(new Encoding(requireNonNullElse(legacy, WESTERN), 0, legacy == null));
    }

    /** Text in a code page is seldom valid UTF-8 by chance, so a few bad bytes among many good ones are damage. */
    private static boolean isUtf8(byte[] bytes, boolean allowDamage) {
        try {
            Utf8Count count = countUtf8(new ByteArrayInputStream(bytes));
            return count.bad() == 0 || (allowDamage && count.good() > 2 * count.bad());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String head(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, HEAD), StandardCharsets.ISO_8859_1);
    }
}

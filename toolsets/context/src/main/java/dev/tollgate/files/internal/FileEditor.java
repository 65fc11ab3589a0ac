package dev.tollgate.files.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.files.internal.tree.FileLocation;
import dev.tollgate.files.internal.tree.FileText;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Encoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes and edits text files, one at a time, so that two edits of a file both count. */
final class FileEditor {
    private static final int MAX_BYTES = 16 << 20;

    synchronized Map<String, Object> write(
            FileLocation file, String content, boolean overwrite, @Nullable Charset legacy) throws IOException {
        boolean exists = Files.exists(file.real());
        byte[] bytes;
        if (exists) {
            byte[] old = load(file);
            if (!overwrite) {
                throw ToolException.invalidArguments(file.quoted() + " exists. To replace it, set overwrite to true.");
            }
            Encoding encoding = encoding(file, old, legacy, content);
            String oldText = encoding.decode(old);
            boolean hasLines = oldText.contains("\n") || oldText.contains("\r");
            bytes = encode(
                    hasLines ? Replacement.withLineEnds(content, Replacement.lineEnd(oldText, 0)) : content,
                    encoding,
                    old);
            AtomicFile.replace(file.real(), bytes);
        } else {
            bytes = encode(content, Encoding.PLAIN, new byte[0]);
            AtomicFile.create(file.real(), bytes);
        }
        return Json.object("path", file.shown(), "created", !exists, "size", bytes.length);
    }

    synchronized Map<String, Object> edit(
            FileLocation file, String oldText, String newText, boolean all, @Nullable Charset legacy)
            throws IOException {
        byte[] old = load(file);
        Encoding encoding = encoding(file, old, legacy, newText);
        String text = encoding.decode(old);
        byte[] again = text.getBytes(encoding.charset());
        if (!Arrays.equals(again, 0, again.length, old, encoding.markLength(), old.length)) {
            throw ToolException.invalidArguments(file.quoted() + " has bytes that are not " + encoding.charset()
                    + ", which an edit would lose. If you know its encoding, pass it as encoding.");
        }
        Replacement replacement = Replacement.of(text, oldText, newText, all, MAX_BYTES);
        AtomicFile.replace(file.real(), encode(replacement.text(), encoding, old));
        return Json.object(
                "path", file.shown(), "replacements", replacement.count(), "first_line", replacement.firstLine());
    }

    private static byte[] load(FileLocation file) throws IOException {
        FileText.regular(file);
        return withinLimit(FileText.bytes(file, MAX_BYTES + 1));
    }

    private static byte[] withinLimit(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw ToolException.invalidArguments(
                    "Only files of up to " + new ByteSize(MAX_BYTES) + " can be written or edited.");
        }
        return bytes;
    }

    /** Only ASCII is the same in every code page that a guess could have missed. */
    private static Encoding encoding(FileLocation file, byte[] old, @Nullable Charset legacy, String added) {
        Encoding encoding = Encoding.detect(old, legacy)
                .orElseThrow(() ->
                        ToolException.invalidArguments(file.quoted() + " is binary. Only text files can be changed."));
        if (encoding.guessed() && added.chars().anyMatch(unit -> unit > 0x7F)) {
            throw ToolException.invalidArguments(
                    file.quoted()
                            + " is not Unicode, and the new text is not ASCII. Pass the file's encoding, such as windows-1252, as encoding.");
        }
        return encoding;
    }

    private static byte[] encode(String text, Encoding encoding, byte[] old) {
        try {
            ByteBuffer body = encoding.charset().newEncoder().encode(CharBuffer.wrap(text));
            return withinLimit(ByteBuffer.allocate(encoding.markLength() + body.remaining())
                    .put(old, 0, encoding.markLength())
                    .put(body)
                    .array());
        } catch (CharacterCodingException e) {
            throw new ToolException(
                    ErrorCode.INVALID_ARGUMENTS,
                    "The text has a character that the file's encoding, " + encoding.charset()
                            + ", cannot hold. Nothing was changed.",
                    e);
        }
    }
}

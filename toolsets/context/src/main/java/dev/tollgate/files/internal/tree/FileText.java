package dev.tollgate.files.internal.tree;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.files.internal.text.Excerpt;
import dev.tollgate.files.internal.text.LineSource;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Encoding;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URLConnection;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a file as text, whatever its size and encoding. */
public final class FileText {
    /** So much of a file decides its encoding. */
    private static final int SAMPLE = 16 << 20;

    private static final long MAX_COUNTED = 64 << 20;

    private FileText() {}

    /** A range of the text, or the metadata of a binary file. */
    public static Object read(FileLocation file, Excerpt excerpt, @Nullable Charset legacy) throws IOException {
        BasicFileAttributes attributes = regular(file);
        Encoding encoding = encoding(file, legacy).orElse(null);
        if (encoding == null) {
            return Json.object(
                    "path", file.shown(),
                    "binary", true,
                    "media_type",
                            requireNonNullElse(
                                    URLConnection.guessContentTypeFromName(file.shown()), "application/octet-stream"),
                    "size", attributes.size(),
                    "modified", modified(attributes));
        }
        String text = excerpt.read(() -> lines(file, encoding), attributes.size() <= MAX_COUNTED);
        if (encoding.guessed()) {
            return text
                    + "\n[The file is not Unicode, and was read as windows-1252. If letters look wrong, it has another encoding.]";
        }
        return text.indexOf(0xFFFD) < 0
                ? text
                : text + "\n[Each \uFFFD marks a character that is damaged, or is not " + encoding.charset() + ".]";
    }

    /** Nothing for a binary file. */
    public static Optional<Encoding> encoding(FileLocation file, @Nullable Charset legacy) throws IOException {
        byte[] head = bytes(file, Encoding.HEAD);
        Optional<Encoding> first = Encoding.detect(head, legacy);
        return first.isEmpty() || head.length < Encoding.HEAD ? first : Encoding.detect(bytes(file, SAMPLE), legacy);
    }

    public static LineSource lines(FileLocation file, Encoding encoding) throws IOException {
        InputStream in = Files.newInputStream(file.real(), LinkOption.NOFOLLOW_LINKS);
        try {
            in.skipNBytes(encoding.markLength());
        } catch (IOException e) {
            in.close();
            throw e;
        }
        return new LineSource(new InputStreamReader(in, encoding.charset()));
    }

    public static byte[] bytes(FileLocation file, int limit) throws IOException {
        try (InputStream in = Files.newInputStream(file.real(), LinkOption.NOFOLLOW_LINKS)) {
            return in.readNBytes(limit);
        }
    }

    /** Refuses a folder, and a pipe or device, on which a read could wait for ever. */
    public static BasicFileAttributes regular(FileLocation file) throws IOException {
        BasicFileAttributes attributes = attributes(file);
        if (!attributes.isRegularFile()) {
            throw ToolException.invalidArguments(file.quoted()
                    + (attributes.isDirectory() ? " is a folder, not a file." : " is not a regular file."));
        }
        return attributes;
    }

    static BasicFileAttributes attributes(FileLocation location) throws IOException {
        try {
            return Files.readAttributes(location.real(), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        } catch (NoSuchFileException e) {
            throw new ToolException(
                    ErrorCode.INVALID_ARGUMENTS, location.quoted() + " does not exist. Check the path.", e);
        }
    }

    public static String modified(BasicFileAttributes attributes) {
        return attributes
                .lastModifiedTime()
                .toInstant()
                .truncatedTo(ChronoUnit.SECONDS)
                .toString();
    }

    /** Why an operation failed, without the host's paths. */
    public static String reason(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "Permission denied.";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "A file is in the way.";
        }
        return Texts.sentence(
                failure instanceof FileSystemException system
                        ? requireNonNullElse(system.getReason(), "The file system refused")
                        : Texts.reason(failure));
    }
}

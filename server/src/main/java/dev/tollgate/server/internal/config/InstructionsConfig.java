package dev.tollgate.server.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The operator's part of the server's instructions. */
record InstructionsConfig(
        @Description("The text. One word that ends in .md or .txt names a file instead.") @Shorthand @Nullable
        String text,

        @Description("A file, read afresh for each new client.") @Nullable
        Path file) {
    private static final int MAX_BYTES = 32 * 1024;

    InstructionsConfig {
        if ((text == null) == (file == null)) {
            throw new ConfigException("Give either text or file.");
        }
        if (text != null && text.getBytes(UTF_8).length > MAX_BYTES) {
            throw new ConfigException("The instructions are over the limit of 32KiB. Move the details to skills.");
        }
    }

    /** A file that was readable at start-up and later is not keeps its last text. */
    Supplier<String> source(Path directory) {
        Path named = text != null && text.matches("(?i)\\S+\\.(md|txt)") ? directory.resolve(text) : file;
        if (named == null) {
            return () -> requireNonNull(text);
        }
        AtomicReference<String> last = new AtomicReference<>(read(named));
        return () -> {
            try {
                last.set(read(named));
            } catch (ConfigException e) {
                LoggerFactory.getLogger(InstructionsConfig.class)
                        .warn("{} The last instructions stay in force.", e.getMessage());
            }
            return requireNonNull(last.get());
        };
    }

    private static String read(Path file) {
        try {
            // UTF-16 takes twice the bytes for the same text.
            String text = Files.isRegularFile(file) && Files.size(file) > 2 * MAX_BYTES + 2
                    ? null
                    : TextFiles.read(file, 2 * MAX_BYTES + 2);
            if (text == null || text.getBytes(UTF_8).length > MAX_BYTES) {
                throw new IOException("it is over the limit of 32KiB. Move the details to skills.");
            }
            return text;
        } catch (IOException e) {
            throw new ConfigException("instructions", "Cannot use " + file + ": " + e.getMessage(), e);
        }
    }
}

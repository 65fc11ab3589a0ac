package dev.tollgate.isolation.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.Durations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the kinds of config key that the sandboxes have in common. */
public final class SandboxKeys {
    private static final Pattern MOUNT_NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.-]{0,63}");

    private SandboxKeys() {}

    /** Real host folders, by the path at which a sandbox shows them. */
    public static Map<String, Path> mounts(@Nullable Map<String, Path> mounts) {
        Map<String, Path> folders = new TreeMap<>();
        requireNonNullElse(mounts, Map.<String, Path>of()).forEach((name, path) -> {
            if (!MOUNT_NAME.matcher(name).matches()) {
                throw new ConfigException(
                        "mounts",
                        "\"" + name
                                + "\" cannot name a mount. Use a plain name such as data, which scripts see as /mnt/data.");
            }
            folders.put("/mnt/" + name, folder("mounts." + name, path));
        });
        return folders;
    }

    public static Path folder(String key, Path path) {
        try {
            if (Files.isDirectory(path)) {
                return path.toRealPath();
            }
            throw new ConfigException(key, path + " is not a folder.");
        } catch (IOException e) {
            throw new ConfigException(key, path + " cannot be read.", e);
        }
    }

    public static void within(String key, @Nullable Integer value, int least, int most) {
        if (value != null && (value < least || value > most)) {
            throw outOfRange(key, least, most);
        }
    }

    public static void within(String key, @Nullable ByteSize value, ByteSize least, ByteSize most) {
        if (value != null && (value.bytes() < least.bytes() || value.bytes() > most.bytes())) {
            throw outOfRange(key, least, most);
        }
    }

    public static void within(String key, @Nullable Duration value, Duration least, Duration most) {
        if (value != null && (value.compareTo(least) < 0 || value.compareTo(most) > 0)) {
            throw outOfRange(key, Durations.format(least), Durations.format(most));
        }
    }

    private static ConfigException outOfRange(String key, Object least, Object most) {
        return new ConfigException(key, key + " must be between " + least + " and " + most + ".");
    }
}

package dev.tollgate.internal.dburl;

import dev.tollgate.ConfigException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The options of a connection. Each is taken out by what honours it, so that none can be dropped unnoticed. */
public final class UrlOptions {
    private static final Pattern PROTECTION =
            Pattern.compile(".*(ssl|tls|gss|cert|crypt|binding|verify|require|secure).*");

    private final Map<String, String> values = new LinkedHashMap<>();
    private final Map<String, String> spellings = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final String configKey;
    private final Path directory;

    /** @param directory where a relative file is looked for, after the working directory */
    public UrlOptions(String configKey, Path directory) {
        this.configKey = configKey;
        this.directory = directory;
    }

    /** Tools spell one option as {@code ssl-mode}, {@code ssl_mode} and {@code sslMode}. */
    public static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }

    public void put(String name, String value) {
        values.put(plain(name), value);
        spellings.put(plain(name), name);
    }

    public void putIfAbsent(String name, String value) {
        if (!values.containsKey(plain(name))) {
            put(name, value);
        }
    }

    public boolean has(String name) {
        return !values.getOrDefault(plain(name), "").isEmpty();
    }

    /** Takes out all of the names, and gives the value of the first that has one, or nothing. */
    public String take(String... names) {
        String first = "";
        for (String name : names) {
            String value = values.remove(plain(name));
            first = first.isEmpty() && value != null ? value : first;
        }
        return first;
    }

    /** What the value stands for among the choices, whose keys are in lower case, or nothing if there is none. */
    public String take(String name, Map<String, String> choices) {
        String value = take(name).toLowerCase(Locale.ROOT);
        String meant = value.isEmpty() ? "" : choices.get(value.replace('_', '-'));
        if (meant == null) {
            throw error(name + " must be one of " + String.join(", ", new TreeSet<>(choices.keySet())) + ".");
        }
        return meant;
    }

    /** A whole number, or nothing. */
    public String takeNumber(String name) {
        String value = take(name).strip();
        if (!value.matches("(-?\\d{1,6})?")) {
            throw error(name + " must be a whole number of at most 6 digits.");
        }
        return value.startsWith("-") ? "0" : value;
    }

    /** The path of a file that exists, or nothing. */
    public String takeFile(String... names) {
        String name = take(names);
        if (name.isEmpty()) {
            return "";
        }
        try {
            Path file = Path.of(name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name);
            Path found = Files.exists(file) ? file.toAbsolutePath() : directory.resolve(file);
            if (Files.exists(found)) {
                return found.toString();
            }
        } catch (InvalidPathException e) {
            // It is reported as missing.
        }
        throw error("There is no file " + name.lines().findFirst().orElse("") + ", which " + names[0]
                + " names. Correct the path, or remove the option.");
    }

    /** Takes out an option that is known, and cannot matter or cannot be had. */
    public void ignore(String name, String reason) {
        if (!take(name).isEmpty()) {
            notes.add("The connection option " + name + " has no effect: " + reason + ".");
        }
    }

    public void refuse(String name, String wayOut) {
        if (has(name)) {
            throw error("The connection option " + name + " cannot be honoured. " + wayOut);
        }
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    /**
     * Hands what is left to the driver, where it has a property of that name.
     *
     * @return a note on each option that has no effect
     * @throws ConfigException if one of those may be a protection
     */
    public List<String> finish(List<String> driverNames, Map<String, String> properties) {
        for (String name : driverNames) {
            String value = values.remove(plain(name));
            if (value != null) {
                properties.put(name, value);
            }
        }
        for (String key : List.copyOf(values.keySet())) {
            String name = spellings.getOrDefault(key, key);
            if (PROTECTION.matcher(key).matches()) {
                refuse(name, "It is unknown, and may ask for a protection. Correct its spelling, or remove it.");
            }
            ignore(
                    name,
                    key.matches("connectionlimit|pool(size|max.*)?|max(pool.*|conn.*)")
                            ? "set max_connections instead"
                            : "neither the database's client nor its driver knows it");
        }
        return List.copyOf(notes);
    }

    public ConfigException error(String message) {
        return new ConfigException(configKey, message);
    }
}

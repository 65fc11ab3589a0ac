package dev.tollgate.server.internal.yaml;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Spelling;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Reads one value as the type that its key has. Problems are {@link IllegalArgumentException}s. */
final class ConfigScalars {
    private ConfigScalars() {}

    static Object parse(String text, Class<?> type, Path directory) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (type == String.class) {
            return text;
        } else if (type == Boolean.class || type == boolean.class) {
            return choose(word, List.of("false", "true")) == 1;
        } else if (type == Integer.class || type == int.class) {
            return (int) whole(word, Integer.MAX_VALUE);
        } else if (type == Long.class || type == long.class) {
            return whole(word, Long.MAX_VALUE);
        } else if (type == Double.class || type == double.class) {
            return number(word).doubleValue();
        } else if (type == BigDecimal.class) {
            return number(word);
        } else if (type == Duration.class) {
            return Durations.parse(text);
        } else if (type == ByteSize.class) {
            return ByteSize.parse(text);
        } else if (type == Path.class) {
            return path(text, directory);
        } else if (type.isEnum()) {
            return type.getEnumConstants()[choose(word, RecordKeys.choices(type))];
        }
        throw new IllegalStateException("Config cannot hold a " + type.getName() + ".");
    }

    /** A bare value where any type will do. What JSON would not read as a number, such as 007, stays text. */
    static Object guess(String text) {
        Object value = Json.parseOrText(text.matches("True|TRUE|False|FALSE") ? text.toLowerCase(Locale.ROOT) : text);
        return value instanceof Number || value instanceof Boolean ? value : text;
    }

    private static Path path(String text, Path directory) {
        if (text.isBlank()) {
            throw new IllegalArgumentException("the path is empty.");
        }
        return directory
                .resolve(text.startsWith("~/") ? Home.userDirectory() + text.substring(1) : text)
                .normalize();
    }

    private static int choose(String word, List<String> choices) {
        if (!choices.contains(word)) {
            throw new IllegalArgumentException("\"" + word + "\" is not one of " + String.join(", ", choices) + "."
                    + Spelling.suggestion(word, choices));
        }
        return choices.indexOf(word);
    }

    private static long whole(String word, long max) {
        if (!word.matches("[-+]?\\d[\\d_]*") || number(word).abs().compareTo(BigDecimal.valueOf(max)) > 0) {
            throw new IllegalArgumentException(
                    "\"" + word + "\" is not a whole number of up to " + max + ". Write digits only.");
        }
        return number(word).longValue();
    }

    private static BigDecimal number(String word) {
        try {
            return new BigDecimal(word.replace("_", ""));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("\"" + word + "\" is not a number.", e);
        }
    }
}

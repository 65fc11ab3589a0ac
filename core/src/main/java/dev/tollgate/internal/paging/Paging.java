package dev.tollgate.internal.paging;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.ToolException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The size of one answer, and the arguments that choose a part of something longer. */
public final class Paging {
    public static final String MAX_CHARS = "The most characters in one answer, from 1,000 to 150,000. Default: 40,000.";

    private Paging() {}

    /** At the upper bound an answer stays under 1MiB, even if JSON escapes every character. */
    public static int maxChars(@Nullable Integer configured) {
        if (configured != null && (configured < 1000 || configured > 150_000)) {
            throw new ConfigException("max_chars", "max_chars must be between 1,000 and 150,000.");
        }
        // With the notes around it, a part stays under the 50,000 beyond which Claude Code sets a result aside.
        return requireNonNullElse(configured, 40_000);
    }

    public static int number(Map<String, Object> arguments, String name, int fallback, int least, int most) {
        Object value = arguments.get(name);
        if (value == null) {
            return fallback;
        }
        if (value instanceof Long number && number >= least && number <= most) {
            return number.intValue();
        }
        throw ToolException.invalidArguments(name + " must be between " + least + " and " + most + ".");
    }

    public static int offset(Map<String, Object> arguments) {
        return number(arguments, "offset", 0, 0, Integer.MAX_VALUE);
    }

    /** The index, or the one before it where it would part a surrogate pair. */
    public static int boundary(CharSequence text, int index) {
        return index > 0 && index < text.length() && Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
    }
}

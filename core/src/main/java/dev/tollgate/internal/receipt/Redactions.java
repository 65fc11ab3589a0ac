package dev.tollgate.internal.receipt;

import dev.tollgate.Secrets;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Arguments and texts as a receipt or a notice may have them: without secrets, or the values of these names. */
public record Redactions(Collection<String> names, Secrets secrets) {
    public static final String REDACTED = "[redacted]";

    private static final int MAX_ARGUMENTS_LENGTH = 256 * 1024;
    private static final int EXCERPT_LENGTH = 4096;

    public @Nullable Object applyTo(Map<String, Object> arguments) {
        return CanonicalJson.representable(secrets.hideIn(names.isEmpty() ? arguments : redacted(arguments)));
    }

    /** Whether a value is taken out of these arguments. A text about them, such as an error, may then quote it. */
    public boolean affect(Map<String, Object> arguments) {
        return !names.isEmpty() && !arguments.equals(redacted(arguments));
    }

    public @Nullable Object text(String text, int limit) {
        return CanonicalJson.representable(Texts.cut(secrets.hide(text), limit));
    }

    public void putArguments(Map<String, Object> fields, String key, Map<String, Object> arguments) {
        Object kept = applyTo(arguments);
        String text = Json.write(kept);
        if (text.length() <= MAX_ARGUMENTS_LENGTH) {
            fields.put(key, kept);
        } else {
            fields.put(key + "_excerpt", Texts.cut(text, EXCERPT_LENGTH));
            fields.put(key + "_sha256", Texts.sha256(CanonicalJson.write(Json.asObject(kept))));
        }
    }

    private @Nullable Object redacted(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, member) -> copy.put(
                    String.valueOf(key),
                    names.stream().map(Redactions::loose).anyMatch(loose(String.valueOf(key))::equals)
                            ? REDACTED
                            : redacted(member)));
            return copy;
        }
        if (value instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>();
            items.forEach(item -> copy.add(redacted(item)));
            return copy;
        }
        // An object that was sent as a JSON string, in a call that was refused before it could be decoded.
        if (value instanceof String text
                && (text.stripLeading().startsWith("{") || text.stripLeading().startsWith("["))) {
            return names.stream().anyMatch(name -> mentions(text, name)) ? REDACTED : text;
        }
        return value;
    }

    /** Whether a JSON text has a member or string that a name in {@code redact} stands for. */
    public static boolean mentions(String json, String name) {
        return loose(json).contains("\"" + loose(name) + "\"");
    }

    /** One spelling for {@code card_number}, {@code cardNumber} and {@code Card-Number}. */
    private static String loose(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }
}

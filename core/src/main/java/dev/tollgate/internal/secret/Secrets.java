package dev.tollgate.internal.secret;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Content;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The texts that must appear in no result, log or receipt. Thread-safe. */
public final class Secrets {
    public static final String MASK = "[secret]";

    /** Masking anything shorter would garble every answer, and so give the secret away. */
    public static final int MIN_LENGTH = 4;

    /** Longest first, so that a secret that contains another is hidden whole. */
    private volatile List<String> forms = List.of();

    public synchronized void add(String secret) {
        if (secret.length() < MIN_LENGTH) {
            return;
        }
        String quoted = Json.write(secret);
        String encoded = URLEncoder.encode(secret, UTF_8);
        forms = Stream.concat(
                        forms.stream(),
                        Stream.of(
                                secret, quoted.substring(1, quoted.length() - 1), encoded, encoded.replace("+", "%20")))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    /** Adds the credential in an HTTP header whose name says that it holds one. */
    public void addHeader(String name, String value) {
        if (name.matches("(?i).*(auth|key|token|secret|cookie).*")) {
            add(value.substring(value.lastIndexOf(' ') + 1));
        }
    }

    public String hide(String text) {
        String hidden = text;
        for (String form : forms) {
            hidden = hidden.replace(form, MASK);
        }
        return hidden;
    }

    /** Hides secrets in the strings, keys and numbers of a JSON value. */
    public @Nullable Object hideIn(@Nullable Object value) {
        if (forms.isEmpty() || value == null || value instanceof Boolean) {
            return value;
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.put(hide(String.valueOf(key)), hideIn(item)));
            return copy;
        }
        if (value instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>();
            items.forEach(item -> copy.add(hideIn(item)));
            return copy;
        }
        String hidden = hide(value.toString());
        return hidden.equals(value.toString()) ? value : hidden;
    }

    public ToolResult hide(ToolResult result) {
        if (forms.isEmpty()) {
            return result;
        }
        List<Content> content = new ArrayList<>();
        for (Content block : result.content()) {
            content.add(hide(block, result.isJson() && content.isEmpty()));
        }
        ToolResult hidden = result.withContent(content)
                .withNotes(result.notes().stream().map(this::hide).toList());
        for (Map.Entry<String, Object> entry : result.meta().entrySet()) {
            if (!entry.getKey().startsWith("dev.tollgate/")) {
                hidden = hidden.withMeta(entry.getKey(), requireNonNullElse(hideIn(entry.getValue()), ""));
            }
        }
        return hidden;
    }

    private Content hide(Content block, boolean json) {
        if (block instanceof Content.Text text) {
            String hidden = hide(text.text());
            // JSON is masked value by value: it must stay JSON, and escapes can spell a secret in many ways.
            boolean suspect = !hidden.equals(text.text()) || hidden.contains("\\u") || hidden.contains("\\/");
            return new Content.Text(json && suspect ? Json.write(hideIn(Json.parse(text.text()))) : hidden);
        }
        if (block instanceof Content.Resource resource) {
            return new Content.Resource(hide(resource.uri()), resource.mimeType(), hide(resource.text()));
        }
        return block;
    }
}

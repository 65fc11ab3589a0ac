package dev.tollgate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replaces one set of secrets in texts and JSON. Immutable. */
final class SecretMask {
    static final SecretMask NONE = new SecretMask(List.of(), List.of(), List.of());

    private static final String PASSWORD_NAME = "(?i:pass(?:word|wd)?|pwd?)";
    private static final Pattern PASSWORD_KEY = Pattern.compile("(?s).*" + PASSWORD_NAME);
    private static final String LABEL = "(" + PASSWORD_NAME + "[\"']? ?[=:] ?[\"']?|://[^\\s:/@]{0,200}:)";
    private static final String END = "(?![\\p{L}\\p{N}_])";

    /** Longest first, so that a secret that contains another is hidden whole. */
    private final List<String> forms;

    private final List<InPlace> inPlace = new ArrayList<>();
    private final Set<String> labelled;

    /** @param pattern its first group stays */
    private record InPlace(String form, Pattern pattern) {}

    /**
     * @param anywhere hidden even within a word
     * @param words hidden where they stand by themselves
     * @param labelled hidden only in the place of a password: after such a name, or in a URL
     */
    SecretMask(Collection<String> anywhere, Collection<String> words, Collection<String> labelled) {
        this.forms = forms(anywhere).toList();
        this.labelled = Set.copyOf(labelled);
        forms(words)
                .forEach(form -> inPlace.add(
                        new InPlace(form, Pattern.compile("()(?<![\\p{L}\\p{N}_])" + Pattern.quote(form) + END))));
        forms(labelled)
                .forEach(form -> inPlace.add(new InPlace(form, Pattern.compile(LABEL + Pattern.quote(form) + END))));
    }

    private static Stream<String> forms(Collection<String> secrets) {
        return secrets.stream()
                .flatMap(secret -> {
                    String quoted = Json.write(secret);
                    String encoded = URLEncoder.encode(secret, UTF_8);
                    return Stream.of(
                            secret, quoted.substring(1, quoted.length() - 1), encoded, encoded.replace("+", "%20"));
                })
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed());
    }

    boolean isEmpty() {
        return forms.isEmpty() && inPlace.isEmpty();
    }

    String hide(String text) {
        String hidden = text;
        for (String form : forms) {
            hidden = hidden.replace(form, Secrets.MASK);
        }
        for (InPlace secret : inPlace) {
            if (hidden.contains(secret.form())) {
                hidden = secret.pattern().matcher(hidden).replaceAll("$1" + Secrets.MASK);
            }
        }
        return hidden;
    }

    @Nullable
    Object hideIn(@Nullable Object value) {
        if (isEmpty() || value == null || value instanceof Boolean) {
            return value;
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> {
                boolean password = item instanceof String text
                        && labelled.contains(text)
                        && PASSWORD_KEY.matcher(String.valueOf(key)).matches();
                copy.put(hide(String.valueOf(key)), password ? Secrets.MASK : hideIn(item));
            });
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

    Content hide(Content block, boolean json) {
        if (isEmpty()) {
            return block;
        }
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

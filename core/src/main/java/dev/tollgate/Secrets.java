package dev.tollgate;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.text.HeaderCredentials;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The texts that must appear in no message, log or receipt, and those that must appear in no result. A gate and the
 * application around it can share one, so that its logs hide what the toolsets know. Thread-safe.
 */
public final class Secrets {
    static final String MASK = "[secret]";

    /** Masking anything shorter wherever it stands would garble every answer, and so give the secret away. */
    public static final int MIN_LENGTH = 4;

    private static final Pattern PASSWORD_NAME = Pattern.compile("(?i).*(PASSWORD|PASSWD|_PASS|_PWD|_PW)");
    /** A password that any text may hold by chance. */
    private static final Pattern COMMON = Pattern.compile("(?s)\\p{L}{1,12}|\\d{1,10}|.{1,3}");

    private final Set<String> declared = new HashSet<>();
    private final Set<String> found = new HashSet<>();
    private final Set<String> passwords = new HashSet<>();
    private volatile Masks masks = new Masks(SecretMask.NONE, SecretMask.NONE, SecretMask.NONE);

    /** Each hides no more than the one before it. */
    private record Masks(SecretMask messages, SecretMask answers, SecretMask data) {}

    /** Adds a text that is hidden everywhere, even in a database's rows. */
    public synchronized void add(String secret) {
        add(declared, secret.length() < MIN_LENGTH ? "" : secret);
    }

    /**
     * Adds a password. People choose these, so data may hold the same text: it is left alone in a database's answers, and
     * a common one also in those of other tools, unless it stands in the place of a password.
     */
    public synchronized void addPassword(String password) {
        add(passwords, password.isBlank() ? "" : password);
    }

    /** Adds the value of a config key or a variable whose name says that it is secret. */
    public synchronized void addNamed(String name, String value) {
        if (PASSWORD_NAME.matcher(name).matches()) {
            addPassword(value);
        } else {
            add(found, value.length() < MIN_LENGTH ? "" : value);
        }
    }

    /** Adds the credential in an HTTP header whose name says that it holds one. */
    public void addHeader(String name, String value) {
        if (name.matches("(?i).*(auth|key|token|secret|cookie).*")) {
            HeaderCredentials.of(name, value).forEach(this::add);
        }
    }

    private void add(Set<String> kind, String secret) {
        if (secret.isEmpty() || !kind.add(secret)) {
            return;
        }
        List<String> always = Stream.concat(declared.stream(), found.stream().filter(text -> !passwords.contains(text)))
                .toList();
        Predicate<String> common = COMMON.asMatchPredicate();
        masks = new Masks(
                new SecretMask(
                        with(always, text -> text.length() >= MIN_LENGTH),
                        with(List.of(), text -> text.length() > 1 && text.length() < MIN_LENGTH),
                        with(List.of(), text -> text.length() == 1)),
                new SecretMask(with(always, common.negate()), List.of(), with(List.of(), common)),
                new SecretMask(always, List.of(), List.of()));
    }

    private List<String> with(List<String> others, Predicate<String> wantedPassword) {
        return Stream.concat(others.stream(), passwords.stream().filter(wantedPassword))
                .toList();
    }

    /** For a message, a log or a record. */
    public String hide(String text) {
        return masks.messages.hide(text);
    }

    /** The same for the strings, keys and numbers of a JSON value. */
    public @Nullable Object hideIn(@Nullable Object value) {
        return masks.messages.hideIn(value);
    }

    /** @param data whether an answer, as opposed to an error, is what a database holds */
    public ToolResult hide(ToolResult result, boolean data) {
        Masks now = masks;
        if (now.messages.isEmpty()) {
            return result;
        }
        SecretMask mask = result.isError() ? now.messages : data ? now.data : now.answers;
        List<Content> content = new ArrayList<>();
        for (Content block : result.content()) {
            content.add(mask.hide(block, result.isJson() && content.isEmpty()));
        }
        ToolResult hidden = result.withContent(content)
                .withNotes(result.notes().stream().map(this::hide).toList());
        for (Map.Entry<String, Object> entry : result.meta().entrySet()) {
            if (!entry.getKey().startsWith("dev.tollgate/")) {
                hidden = hidden.withMeta(
                        entry.getKey(),
                        requireNonNullElse(
                                (entry.getKey().startsWith("dev.tollgate.relay/") ? mask : now.messages)
                                        .hideIn(entry.getValue()),
                                ""));
            }
        }
        return hidden;
    }
}

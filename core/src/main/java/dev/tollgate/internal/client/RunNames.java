package dev.tollgate.internal.client;

import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;
import org.jspecify.annotations.Nullable;

/** The names that a client may give a run. */
public final class RunNames {
    /** Marks what a transport gives for a run that nobody named, such as its session. No name can start with it. */
    public static final String UNNAMED = "~";

    public static final int MAX_LENGTH = 128;

    private RunNames() {}

    /** Returns a name that a client chose, or throws {@link ToolException}. */
    public static String checked(String name) {
        if (!isValid(name)) {
            throw ToolException.invalidArguments("A run's name has 1 to " + MAX_LENGTH
                    + " visible characters, and does not start with " + UNNAMED + ".");
        }
        return name;
    }

    /** The run for a framework's id of a conversation: its text, or a hash where that is no valid name. */
    public static String forConversation(@Nullable Object id) {
        String name = id == null ? ToolCall.DEFAULT_RUN : id.toString();
        return isValid(name) ? name : "sha256-" + Texts.sha256(name);
    }

    private static boolean isValid(String name) {
        return !name.isBlank()
                && name.length() <= MAX_LENGTH
                && !name.startsWith(UNNAMED)
                && Texts.visible(name).equals(name);
    }
}

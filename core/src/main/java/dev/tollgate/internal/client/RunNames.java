package dev.tollgate.internal.client;

import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;

/** The names that a client may give a run. */
public final class RunNames {
    /** Marks what a transport gives for a run that nobody named, such as its session. No name can start with it. */
    public static final String UNNAMED = "~";

    public static final int MAX_LENGTH = 128;

    private RunNames() {}

    /** Returns a name that a client chose, or throws {@link ToolException}. */
    public static String checked(String name) {
        if (name.isBlank()
                || name.length() > MAX_LENGTH
                || name.startsWith(UNNAMED)
                || !Texts.visible(name).equals(name)) {
            throw ToolException.invalidArguments("A run's name has 1 to " + MAX_LENGTH
                    + " visible characters, and does not start with " + UNNAMED + ".");
        }
        return name;
    }
}

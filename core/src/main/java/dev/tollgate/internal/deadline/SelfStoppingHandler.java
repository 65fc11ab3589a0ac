package dev.tollgate.internal.deadline;

import dev.tollgate.Tool;

/** A built-in tool that can vouch for its own stop, and so can do without a thread of its own. */
public interface SelfStoppingHandler extends Tool.Handler {
    /** Whether a call made now would return soon after its stop actions and an interrupt, whatever it waits for. */
    boolean stopsPromptly();
}

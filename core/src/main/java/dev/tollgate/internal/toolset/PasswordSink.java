package dev.tollgate.internal.toolset;

import dev.tollgate.Secrets;
import dev.tollgate.ToolsetContext;
import java.util.Collection;

/** A toolset's context that tells passwords from other secrets. */
public interface PasswordSink {
    /** See {@link Secrets#addPassword}. */
    void hidePassword(String password);

    static void hide(ToolsetContext context, Collection<String> passwords) {
        passwords.forEach(context instanceof PasswordSink sink ? sink::hidePassword : context::hideSecret);
    }
}

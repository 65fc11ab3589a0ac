package dev.tollgate.semantic.internal.plan;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Model;

/** An access control stops this caller. Unlike a {@link ToolException}, no definition is blamed for it on its way up. */
final class AccessRefusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The column that is kept from the caller; empty if it is the whole model. */
    final String column;

    AccessRefusal(String column, String message) {
        super(message, null, false, false);
        this.column = column;
    }

    static AccessRefusal of(Model model, String column) {
        return new AccessRefusal(
                column,
                "The column \"" + column + "\" of " + model.name() + " is kept from this caller. Do without it.");
    }

    ToolException forAgent() {
        return new ToolException(ErrorCode.DENIED, Texts.reason(this), this);
    }
}

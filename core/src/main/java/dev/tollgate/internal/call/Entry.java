package dev.tollgate.internal.call;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;

/** A tool under its published name, with all the settings that match it. */
public final class Entry {
    /** The handler of a tool that is declared by schema only. Its result comes with its approval. */
    public static final Tool.Handler EXTERNAL = (arguments, context) -> {
        throw new ToolException(ErrorCode.TOOL_FAILED, "Nobody gave a result for this external tool. Tell the user.");
    };

    private final Tool tool;
    private final ToolSettings settings;

    public Entry(Tool tool, ToolSettings settings) {
        this.tool = tool;
        this.settings = settings;
    }

    public Tool tool() {
        return tool;
    }

    public String name() {
        return tool.name();
    }

    public ToolSettings settings() {
        return settings;
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean isExternal() {
        return tool.handler() == EXTERNAL;
    }

    public boolean isCited() {
        return Boolean.TRUE.equals(settings.cite);
    }

    public boolean isStructured() {
        return Boolean.TRUE.equals(settings.structured);
    }

    public boolean isIdempotent() {
        return requireNonNullElse(settings.idempotent, tool.isIdempotent());
    }
}

package dev.tollgate.internal.call;

import dev.tollgate.Tool;
import java.util.List;

/** A tool under its published name, with all the settings that match it. */
public record CatalogEntry(Tool tool, ToolSettings settings) {
    public String name() {
        return tool.name();
    }

    public boolean isExternal() {
        return tool.isExternal();
    }

    public boolean isCited() {
        return settings.get(ToolSettings.CITE).orElse(false);
    }

    public boolean isIdempotent() {
        return settings.get(ToolSettings.IDEMPOTENT).orElse(tool.isIdempotent());
    }

    /** The names of the arguments that no record keeps. */
    public List<String> redacted() {
        return settings.all(ToolSettings.REDACT);
    }
}

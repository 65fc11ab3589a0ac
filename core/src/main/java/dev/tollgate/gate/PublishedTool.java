package dev.tollgate.gate;

import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import java.util.Set;

/** A tool under its published name, with what the operator set that a client must know. Immutable. */
public final class PublishedTool {
    private final CatalogEntry entry;
    private final ToolCatalog catalog;

    PublishedTool(CatalogEntry entry, ToolCatalog catalog) {
        this.entry = entry;
        this.catalog = catalog;
    }

    public Tool tool() {
        return entry.tool();
    }

    public boolean isVisibleTo(Principal principal) {
        return catalog.isVisible(entry, principal);
    }

    /** A caller needs one of these, unless there are none. */
    public Set<String> roles() {
        return entry.settings().get(ToolSettings.ROLES).orElse(Set.of());
    }

    /** By the operator's word, or else the tool's own. */
    public boolean isIdempotent() {
        return entry.isIdempotent();
    }

    /** Whether its answers are sent as {@code structuredContent} too. */
    public boolean isStructured() {
        return entry.settings().get(ToolSettings.STRUCTURED).orElse(false);
    }
}

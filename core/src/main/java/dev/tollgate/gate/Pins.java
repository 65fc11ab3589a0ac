package dev.tollgate.gate;

import dev.tollgate.internal.pin.JsonDifference;
import dev.tollgate.internal.pin.ToolPins;
import java.util.List;

/** The tools of other MCP servers that are held, because their definitions are no longer those that were pinned. */
public final class Pins {
    private final ToolPins pins;

    /** @param difference lines that start with - or +. Another server wrote them: show them as text, and to no model */
    public record Change(String id, String toolset, String tool, List<String> difference) {}

    Pins(ToolPins pins) {
        this.pins = pins;
    }

    public List<Change> changes() {
        return pins.changes().stream().map(Pins::shown).toList();
    }

    /**
     * Pins the new definition. Running servers publish it within seconds.
     *
     * @throws IllegalArgumentException if no such change waits
     */
    public Change accept(String id) {
        return shown(pins.accept(id));
    }

    private static Change shown(ToolPins.Change change) {
        return new Change(
                change.id(), change.toolset(), change.tool(), JsonDifference.lines(change.pinned(), change.seen()));
    }
}

package dev.tollgate.internal.toolset;

import java.util.Map;

/** Where a {@link ChangingToolset} keeps its tools' definitions. */
public interface PinStore {
    /** By the tool's name on its server. */
    Map<String, Map<String, Object>> pinned(String toolset);

    void pin(String toolset, String tool, Map<String, Object> definition);

    /** Notes the definitions that differ from their pins now, and forgets the toolset's other changes. */
    void noteChanges(String toolset, Map<String, Map<String, Object>> seen);
}

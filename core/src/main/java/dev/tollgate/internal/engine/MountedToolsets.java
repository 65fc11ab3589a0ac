package dev.tollgate.internal.engine;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.internal.call.OfferedTools;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.citation.CitationTools;
import dev.tollgate.internal.store.StoredValues;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.toolset.ChangingToolset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Asks each toolset for its tools, and publishes them under their prefixes and new names. */
final class MountedToolsets {
    private final List<ToolsetSlot> slots = new ArrayList<>();

    /** @param changed is told, on any thread, of a toolset whose tools are no longer what they were */
    MountedToolsets(
            List<GateSettings.Mounted> mounted,
            GateSettings settings,
            StageSettings stages,
            GateRecords records,
            Consumer<ToolsetSlot> changed) {
        StoredValues values = new StoredValues(records.store(), settings.clock());
        for (GateSettings.Mounted toolset : mounted) {
            ToolsetSlot slot = new ToolsetSlot(
                    toolset,
                    settings,
                    values,
                    (asker, name) -> find(asker, name).map(ToolCatalog.settingsOf(name, stages.tools())::describe));
            slots.add(slot);
            if (toolset.toolset() instanceof ChangingToolset changing) {
                changing.start(new ChangingToolset.Host(
                        toolset.name(), records.pins(), settings.secrets(), () -> changed.accept(slot)));
            }
        }
    }

    /** Every tool in config order. */
    OfferedTools offered() {
        Map<String, String> owners = new HashMap<>();
        List<Tool> all = new ArrayList<>();
        Set<String> withdrawn = new HashSet<>();
        for (ToolsetSlot slot : slots) {
            for (Tool tool : slot.offer().tools()) {
                String other = owners.put(tool.name(), slot.name());
                if (other != null) {
                    throw new ConfigException(
                            "toolsets." + slot.name(),
                            "Two tools are called \"" + tool.name() + "\", in the toolsets \"" + other + "\" and \""
                                    + slot.name()
                                    + "\". Give one toolset a prefix, or one tool another name under rename.");
                }
                all.add(tool);
            }
            withdrawn.addAll(slot.offer().withdrawn());
        }
        return new OfferedTools(
                all,
                withdrawn,
                glob -> slots.stream().anyMatch(slot -> slot.offer().awaited().test(glob)));
    }

    /** The parts of the toolsets of which the caller sees any tool, in config order. */
    Stream<String> instructions(Set<String> visible) {
        return slots.stream()
                .filter(slot -> slot.offer().tools().stream().anyMatch(tool -> visible.contains(tool.name()))
                        || slot.toolset() instanceof CitationTools)
                .map(slot -> slot.toolset().instructions(tool -> visible.contains(slot.publishedName(tool))));
    }

    /** A tool that is still awaited is given as one that takes any arguments. */
    private Optional<Tool> find(ToolsetSlot asker, String name) {
        Supplier<Stream<OfferedTools>> others =
                () -> slots.stream().filter(slot -> !slot.equals(asker)).map(ToolsetSlot::offer);
        return others.get()
                .flatMap(offer -> offer.tools().stream())
                .filter(tool -> tool.name().equals(name))
                .findFirst()
                .or(() -> others.get()
                        .filter(offer ->
                                !Glob.isPattern(name) && offer.awaited().test(name))
                        .findFirst()
                        .map(offer -> Tool.builder(name)
                                .inputSchema(Map.of("type", "object"))
                                .buildExternal()));
    }
}

package dev.tollgate.internal.engine;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.citation.CitationTools;
import dev.tollgate.internal.secret.PasswordSink;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoredValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks each toolset for its tools, and publishes them under their prefixes. */
final class MountedToolsets {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]{1,64}");

    private final List<Slot> slots = new ArrayList<>();
    private final GateSettings settings;
    private final StoredValues values;

    MountedToolsets(List<GateSettings.Mounted> mounted, GateSettings settings, Store store) {
        this.settings = settings;
        this.values = new StoredValues(store, settings.clock());
        mounted.forEach(toolset -> slots.add(new Slot(toolset)));
    }

    /** Every tool in config order, by its published name. */
    List<Tool> tools() {
        Map<String, String> owners = new HashMap<>();
        List<Tool> all = new ArrayList<>();
        for (Slot slot : slots) {
            for (Tool tool : slot.tools()) {
                String other = owners.put(tool.name(), slot.name());
                if (other != null) {
                    throw new ConfigException(
                            "toolsets." + slot.name(),
                            "Two tools are called \"" + tool.name() + "\", in the toolsets \"" + other + "\" and \""
                                    + slot.name() + "\". Give one toolset a prefix.");
                }
                all.add(tool);
            }
        }
        return all;
    }

    /** The parts of the toolsets of which the caller sees any tool, in config order. */
    Stream<String> instructions(Set<String> visible) {
        return slots.stream()
                .filter(slot -> slot.tools().stream().anyMatch(tool -> visible.contains(tool.name()))
                        || slot.mounted.toolset() instanceof CitationTools)
                .map(slot -> slot.mounted.toolset().instructions(tool -> visible.contains(slot.publishedName(tool))));
    }

    private final class Slot implements ToolsetContext, PasswordSink {
        private final GateSettings.Mounted mounted;
        private volatile @Nullable List<Tool> tools;

        Slot(GateSettings.Mounted mounted) {
            this.mounted = mounted;
        }

        /** While a toolset is being asked it has no tools, so one that looks for others' tools cannot loop. */
        List<Tool> tools() {
            List<Tool> known = tools;
            if (known == null) {
                tools = List.of();
                try {
                    known = mounted.toolset().tools(this).stream()
                            .map(this::publish)
                            .toList();
                } catch (ConfigException e) {
                    throw e.key().startsWith("toolsets.") ? e : e.under("toolsets." + name());
                }
                tools = known;
            }
            return known;
        }

        private Tool publish(Tool tool) {
            String name = publishedName(tool.name());
            if (!NAME.matcher(name).matches()) {
                throw new ConfigException(
                        "The tool name \"" + name + "\" must be 1 to 64 letters, digits, underscores or hyphens.");
            }
            if (!"object".equals(tool.inputSchema().get("type"))) {
                throw new ConfigException("The input schema of " + name + " must have the type \"object\".");
            }
            return tool.renamed(name);
        }

        @Override
        public String name() {
            return mounted.name();
        }

        @Override
        public String publishedName(String tool) {
            return mounted.prefix() + tool;
        }

        @Override
        public Optional<Tool> findTool(String publishedName) {
            return slots.stream()
                    .filter(slot -> !slot.equals(this))
                    .flatMap(slot -> slot.tools().stream())
                    .filter(tool -> tool.name().equals(publishedName))
                    .findFirst();
        }

        @Override
        public Path cacheDirectory() {
            try {
                return settings.store().home().folder("cache");
            } catch (IOException e) {
                throw new UncheckedIOException(
                        "Cannot create a cache folder under "
                                + settings.store().home().directory() + ". Set TOLLGATE_HOME to a writable folder.",
                        e);
            }
        }

        @Override
        public void hideSecret(String secret) {
            settings.secrets().add(secret);
        }

        @Override
        public void hidePassword(String password) {
            settings.secrets().addPassword(password);
        }

        @Override
        public void store(String collection, String key, String value) {
            values.put(collection, key, value);
        }

        @Override
        public Map<String, String> stored(String collection) {
            return values.all(collection);
        }
    }
}

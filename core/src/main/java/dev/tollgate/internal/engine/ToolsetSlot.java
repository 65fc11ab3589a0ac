package dev.tollgate.internal.engine;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.call.OfferedTools;
import dev.tollgate.internal.store.StoredValues;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.toolset.ChangingToolset;
import dev.tollgate.internal.toolset.PasswordSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One toolset in a gate: its tools under their published names, and what the gate offers it. */
final class ToolsetSlot implements ToolsetContext, PasswordSink {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]{1,64}");
    /** MCP allows more than some clients do. A name that another server chose is no worse for passing through. */
    private static final Pattern FOREIGN_NAME = Pattern.compile("[A-Za-z0-9_.-]{1,128}");

    private static final OfferedTools NOTHING = new OfferedTools(List.of(), Set.of(), glob -> false);

    private final GateSettings.Mounted mounted;
    private final GateSettings settings;
    private final StoredValues values;
    private final BiFunction<ToolsetSlot, String, Optional<Tool>> others;
    private volatile @Nullable OfferedTools offer;

    ToolsetSlot(
            GateSettings.Mounted mounted,
            GateSettings settings,
            StoredValues values,
            BiFunction<ToolsetSlot, String, Optional<Tool>> others) {
        this.mounted = mounted;
        this.settings = settings;
        this.values = values;
        this.others = others;
    }

    Toolset toolset() {
        return mounted.toolset();
    }

    /** While a toolset is being asked it has no tools, so one that looks for others' tools cannot loop. */
    OfferedTools offer() {
        OfferedTools known = offer;
        if (known == null) {
            offer = NOTHING;
            known = ask();
            offer = known;
        }
        return known;
    }

    /** Asks the toolset again, and keeps the old tools if the new are unusable, or {@code apply} finds them so. */
    void refresh(Runnable apply) {
        OfferedTools before = offer;
        try {
            offer = ask();
            apply.run();
        } catch (RuntimeException e) {
            offer = before;
            throw e;
        }
    }

    private OfferedTools ask() {
        try {
            ChangingToolset changing = toolset() instanceof ChangingToolset it ? it : null;
            // One look at a toolset that may change meanwhile.
            synchronized (changing == null ? this : changing) {
                List<Tool> own = toolset().tools(this);
                Predicate<String> awaits = changing == null ? name -> false : changing.awaited();
                List<String> names = own.stream().map(Tool::name).toList();
                for (String name : mounted.renamed().keySet()) {
                    if (!names.contains(name) && !awaits.test(name)) {
                        throw new ConfigException(
                                "rename." + name,
                                "This toolset has no tool \"" + name + "\" to rename."
                                        + Spelling.suggestion(name, names));
                    }
                }
                return new OfferedTools(
                        own.stream().map(this::publish).toList(),
                        names.stream()
                                .filter(name -> changing != null && !changing.offers(name))
                                .map(this::publishedName)
                                .collect(Collectors.toSet()),
                        glob -> isAwaited(glob, awaits));
            }
        } catch (ConfigException e) {
            throw e.key().startsWith("toolsets.") ? e : e.under("toolsets." + name());
        }
    }

    private boolean isAwaited(String glob, Predicate<String> awaits) {
        String prefix = mounted.prefix();
        return mounted.renamed().entrySet().stream()
                        .anyMatch(name -> Glob.matcher(glob).test(name.getValue()) && awaits.test(name.getKey()))
                || (glob.startsWith(prefix)
                        ? awaits.test(glob.substring(prefix.length()))
                        : Glob.isPattern(glob)
                                && prefix.startsWith(glob.substring(0, glob.indexOf('*')))
                                && awaits.test("*"));
    }

    private Tool publish(Tool tool) {
        String name = publishedName(tool.name());
        boolean foreign = tool.relayedDefinition().isPresent()
                && name.length() <= Math.max(64, tool.name().length());
        if (!(foreign ? FOREIGN_NAME : NAME).matcher(name).matches()) {
            throw new ConfigException("The tool name \"" + Texts.cut(name, 200)
                    + "\" must be 1 to 64 letters, digits, underscores or hyphens. Give it another under rename.");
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
        return mounted.renamed().getOrDefault(tool, mounted.prefix() + tool);
    }

    @Override
    public Optional<Tool> findTool(String publishedName) {
        return others.apply(this, publishedName);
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
    public void forget(String collection, String key) {
        values.remove(collection, key);
    }

    @Override
    public Map<String, String> stored(String collection) {
        return values.all(collection);
    }
}

package dev.tollgate.internal.call;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.slf4j.LoggerFactory;

/** The published tools in their fixed order, and who may see each. Immutable. */
public final class ToolCatalog {
    private final Map<String, CatalogEntry> entries = new LinkedHashMap<>();
    private final OfferedTools offered;
    private final BiPredicate<Principal, Tool> filter;

    public ToolCatalog(OfferedTools offered, Map<String, ToolSettings> settings, BiPredicate<Principal, Tool> filter) {
        this.filter = filter;
        this.offered = offered;
        for (Tool tool : offered.tools()) {
            ToolSettings own = settingsOf(tool.name(), settings);
            entries.put(tool.name(), new CatalogEntry(own.describe(tool), own));
        }
        settings.keySet().forEach(glob -> matching(glob, "tools." + glob));
    }

    /** Globs apply in the order given; then a tool's own name has the last word. */
    public static ToolSettings settingsOf(String tool, Map<String, ToolSettings> sections) {
        return sections.entrySet().stream()
                .filter(section -> Glob.isPattern(section.getKey())
                        && Glob.matcher(section.getKey()).test(tool))
                .map(Map.Entry::getValue)
                .reduce(ToolSettings.NONE, ToolSettings::overlaidBy)
                .overlaidBy(sections.getOrDefault(tool, ToolSettings.NONE));
    }

    public Collection<CatalogEntry> entries() {
        return Collections.unmodifiableCollection(entries.values());
    }

    /** The tools that a name or glob in config stands for. Matching none is an error: a typo must not drop a guard. */
    public List<CatalogEntry> matching(String glob, String key) {
        Predicate<String> matcher = Glob.matcher(glob);
        List<CatalogEntry> found = entries.values().stream()
                .filter(entry -> matcher.test(entry.name()))
                .toList();
        if (found.isEmpty() && !glob.equals("*") && !awaits(glob)) {
            throw new ConfigException(
                    key, "\"" + glob + "\" names no tool." + Spelling.suggestion(glob, entries.keySet()));
        }
        return found;
    }

    /** Whether the name or glob may match a tool that is not known yet. It is checked again when that comes. */
    public boolean awaits(String glob) {
        return offered.awaited().test(glob);
    }

    public List<CatalogEntry> visibleTo(Principal principal) {
        return entries.values().stream()
                .filter(entry -> isVisible(entry, principal))
                .toList();
    }

    public Optional<CatalogEntry> find(String name) {
        return Optional.ofNullable(entries.get(name));
    }

    /** A hidden tool is refused in the same words as a missing one. */
    public CatalogEntry require(String name, Principal principal) {
        CatalogEntry entry = entries.get(name);
        if (entry == null || !isVisible(entry, principal)) {
            String hint = Spelling.suggestion(
                    name, visibleTo(principal).stream().map(CatalogEntry::name).toList());
            throw new ToolException(
                    ErrorCode.UNKNOWN_TOOL,
                    "There is no tool \"" + Texts.cut(name, 100) + "\"."
                            + (hint.isEmpty() ? " List the tools to see those that you can call." : hint));
        }
        return entry;
    }

    public boolean isVisible(CatalogEntry entry, Principal principal) {
        if (offered.withdrawn().contains(entry.name())
                || !entry.settings().get(ToolSettings.ENABLED).orElse(true)) {
            return false;
        }
        Set<String> roles = entry.settings().get(ToolSettings.ROLES).orElse(null);
        if (roles != null && Collections.disjoint(roles, principal.roles())) {
            return false;
        }
        try {
            return filter.test(principal, entry.tool());
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(ToolCatalog.class)
                    .error("The tool filter failed, so {} is hidden", entry.name(), e);
            return false;
        }
    }
}

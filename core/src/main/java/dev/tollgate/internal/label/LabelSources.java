package dev.tollgate.internal.label;

import dev.tollgate.ConfigException;
import dev.tollgate.Label;
import dev.tollgate.Tool;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.text.Glob;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Which calls bring which labels. Immutable. */
public final class LabelSources {
    private record Source(Label label, Set<String> tools, Predicate<String> table) {}

    private final List<Source> sources = new ArrayList<>();

    public LabelSources(List<Label> labels, ToolCatalog catalog) {
        for (Label label : labels) {
            String key = "labels." + label.name();
            if (label.tools().isEmpty() && label.tables().isEmpty()) {
                throw new ConfigException(
                        key, "Nothing brings the label \"" + label.name() + "\". Give it tools or tables.");
            }
            sources.add(new Source(
                    label,
                    label.tools().stream()
                            .flatMap(glob -> catalog.matching(glob, key + ".tools").stream())
                            .map(CatalogEntry::name)
                            .collect(Collectors.toSet()),
                    label.tables().stream().map(LabelSources::tableMatcher).reduce(table -> false, Predicate::or)));
        }
    }

    /** @throws ToolException if the tool refuses to say which tables the call reads */
    public List<Label> of(Tool tool, Map<String, Object> arguments) {
        List<String> tables =
                sources.stream().allMatch(source -> source.label().tables().isEmpty())
                        ? List.of()
                        : tool.tables(arguments);
        return sources.stream()
                .filter(source ->
                        source.tools().contains(tool.name()) || tables.stream().anyMatch(source.table()))
                .map(Source::label)
                .toList();
    }

    /** All that a call of the tool might bring, whatever its tables. */
    public List<Label> atMost(String tool) {
        return sources.stream()
                .filter(source -> source.tools().contains(tool)
                        || !source.label().tables().isEmpty())
                .map(Source::label)
                .toList();
    }

    /** Case, quotes and a schema that only one side spells out must not drop a label. */
    private static Predicate<String> tableMatcher(String glob) {
        String name = bare(glob);
        Predicate<String> whole = Glob.matcher(name);
        String last = unqualified(name);
        Predicate<String> inDefaultSchema =
                last.equals("*") && !name.matches("(public|main)\\.\\*") ? table -> false : Glob.matcher(last);
        return given -> {
            String table = bare(given);
            return whole.test(table)
                    || whole.test(unqualified(table))
                    || (!table.contains(".") && inDefaultSchema.test(table));
        };
    }

    private static String bare(String table) {
        return table.toLowerCase(Locale.ROOT).replace("\"", "").replace("`", "");
    }

    private static String unqualified(String table) {
        return table.substring(table.lastIndexOf('.') + 1);
    }
}

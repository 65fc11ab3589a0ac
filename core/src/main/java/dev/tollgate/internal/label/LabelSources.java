package dev.tollgate.internal.label;

import dev.tollgate.ConfigException;
import dev.tollgate.Label;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.thread.Lazy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
    public List<Label> of(Preparation call) {
        List<String> tables =
                sources.stream().allMatch(source -> source.label().tables().isEmpty()) ? List.of() : call.sources();
        return sources.stream()
                .filter(source -> source.tools().contains(call.tool().name())
                        || tables.stream().anyMatch(source.table()))
                .map(Source::label)
                .toList();
    }

    /** A warning for each of a label's tables that no database has, as a misspelt one would bring nothing. */
    public List<String> unknownTables(ToolCatalog catalog) {
        List<String> warnings = new ArrayList<>();
        Lazy<List<String>> known = new Lazy<>(() -> catalog.entries().stream()
                .flatMap(entry -> entry.tool().knownTables().keySet().stream())
                .distinct()
                .toList());
        for (Source source : sources) {
            source.label().tables().stream()
                    .filter(glob -> known.get().stream().noneMatch(tableMatcher(glob)))
                    .forEach(
                            glob -> warnings.add("The label \"" + source.label().name() + "\" names the table " + glob
                                    + ", which no database has." + Spelling.suggestion(glob, known.get())));
        }
        return warnings;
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
            return table.equals(Preparation.ANY_TABLE)
                    || whole.test(table)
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

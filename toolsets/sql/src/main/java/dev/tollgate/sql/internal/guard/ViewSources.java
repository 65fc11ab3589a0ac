package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which tables a view may read, by the words of its definition. It errs towards too many. Thread-safe. */
public final class ViewSources {
    private final VisibleCatalog access;
    private final SqlCatalog catalog;
    private final Function<Table, String> reader;
    private final Map<Table, String> definitions = new ConcurrentHashMap<>();
    private final Map<Table, List<String>> names = new ConcurrentHashMap<>();

    ViewSources(VisibleCatalog access, Function<Table, String> reader) {
        this.access = access;
        this.catalog = access.catalog();
        this.reader = reader;
    }

    /** The names of all whose rows the table may show: itself, a view's tables, and their partitions and parents. */
    public List<String> namesBehind(Table table) {
        List<String> known = names.get(table);
        if (known == null) {
            Set<Table> below = new HashSet<>(Set.of(table));
            known = !isDerived(table) || collect(table, below)
                    ? Stream.concat(
                                    below.stream().flatMap(access::lineage),
                                    catalog.tables().stream()
                                            .filter(other -> !other.parent().isEmpty()
                                                    && access.lineage(other).anyMatch(below::contains)))
                            .map(catalog::canonical)
                            .distinct()
                            .toList()
                    : List.of("*");
            names.put(table, known);
        }
        return known;
    }

    boolean isDerived(Table table) {
        return table.kind().endsWith("view")
                || (catalog.dialect().has(Trait.SQLITE_TOKENS)
                        && definition(table).startsWith("create virtual"));
    }

    /** Any table whose name stands in the definition counts. False if it cannot be read, or calls a user's function. */
    boolean collect(Table view, Set<Table> below) {
        String text = definition(view).replaceAll("([\"'`])\\1", "$1");
        Set<String> words = Set.copyOf(List.of(text.split("[^\\p{L}\\p{N}_$]+")));
        boolean known = !text.isEmpty()
                && words.stream()
                        .allMatch(word -> catalog.routines(word).isEmpty()
                                || !Pattern.compile(Pattern.quote(word) + "[\"`]?\\s*\\(")
                                        .matcher(text)
                                        .find());
        for (Table table : catalog.tables()) {
            String name = table.name().toLowerCase(Locale.ROOT);
            boolean named = name.matches("[\\p{L}\\p{N}_$]+") ? words.contains(name) : text.contains(name);
            if (named
                    && !table.equals(view)
                    && table.origin() != Table.Origin.STRUCTURE
                    && table.origin() != Table.Origin.SYSTEM
                    && below.add(table)
                    && isDerived(table)) {
                known &= collect(table, below);
            }
        }
        return known;
    }

    /** In lower case. */
    String definition(Table table) {
        String known = definitions.get(table);
        if (known == null) {
            known = reader.apply(table).toLowerCase(Locale.ROOT);
            definitions.put(table, known);
        }
        return known;
    }
}

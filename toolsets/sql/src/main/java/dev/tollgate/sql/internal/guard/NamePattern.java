package dev.tollgate.sql.internal.guard;

import dev.tollgate.ConfigException;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A dotted name from config or from a caller. Parts may be quoted; outside quotes, {@code *} stands for any text. */
public final class NamePattern {
    private static final Pattern PART =
            Pattern.compile("\\G(?:\"((?:[^\"]|\"\")++)\"|`([^`]+)`|\\[([^\\]]+)]|([^.\"`]+))(?:\\.(?!$)|$)");
    private static final int MAX_LENGTH = 1000;

    private final String text;
    private final List<Part> parts;

    public record Part(String text, boolean quoted) {
        public boolean isWild() {
            return !quoted && text.contains("*");
        }

        public boolean matches(String name) {
            return isWild()
                    ? glob(text.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT))
                    : text.equalsIgnoreCase(name);
        }
    }

    private NamePattern(String text, List<Part> parts) {
        this.text = text;
        this.parts = parts;
    }

    /** Empty unless the text is a dotted name of at most that many parts. */
    public static Optional<NamePattern> parse(String text, int maxParts) {
        String name = text.strip();
        List<Part> parts = new ArrayList<>();
        Matcher part = PART.matcher(name);
        int end = 0;
        while (name.length() <= MAX_LENGTH && part.find()) {
            int group = IntStream.rangeClosed(1, 4)
                    .filter(i -> part.group(i) != null)
                    .findFirst()
                    .orElseThrow();
            parts.add(new Part(part.group(group).replace("\"\"", "\""), group < 4));
            end = part.end();
        }
        return parts.isEmpty() || end < name.length() || parts.size() > maxParts
                ? Optional.empty()
                : Optional.of(new NamePattern(name, parts));
    }

    public static List<NamePattern> parseAll(String key, List<String> texts, int maxParts, String example) {
        return texts.stream()
                .map(text -> parse(text, maxParts)
                        .orElseThrow(() -> new ConfigException(
                                key, "\"" + text + "\" in " + key + " is not a name. Write one like " + example + ".")))
                .toList();
    }

    /** Whether a text in which {@code *} stands for anything matches the whole name. */
    public static boolean glob(String pattern, String name) {
        String[] pieces = pattern.split("\\*", -1);
        if (pieces.length == 1 || !name.startsWith(pieces[0])) {
            return pattern.equals(name);
        }
        int done = pieces[0].length();
        for (int i = 1; i < pieces.length - 1; i++) {
            int found = name.indexOf(pieces[i], done);
            if (found < 0) {
                return false;
            }
            done = found + pieces[i].length();
        }
        return name.substring(done).endsWith(pieces[pieces.length - 1]);
    }

    public int size() {
        return parts.size();
    }

    /** The last part is 0. */
    public Part fromEnd(int index) {
        return parts.get(parts.size() - 1 - index);
    }

    /** Whether the parts match the last of these names, ignoring case. */
    public boolean matchesEnd(String... names) {
        return IntStream.range(0, parts.size()).allMatch(i -> fromEnd(i).matches(names[names.length - 1 - i]));
    }

    /**
     * The tables that the parts match, found by an index where one is spelt out.
     *
     * @param after how many parts follow the table's name: 1 in the pattern of a column
     */
    public List<Table> tables(SqlCatalog catalog, int after) {
        Part name = size() > after ? fromEnd(after) : new Part("*", false);
        Part schema = size() > after + 1 ? fromEnd(after + 1) : new Part("*", false);
        Collection<Table> candidates = !name.isWild()
                ? catalog.named(name.text())
                : !schema.isWild() ? catalog.inSchema(schema.text()) : catalog.tables();
        return candidates.stream()
                .filter(table -> name.matches(table.name()) && schema.matches(table.schema()))
                .toList();
    }

    @Override
    public String toString() {
        return text;
    }
}

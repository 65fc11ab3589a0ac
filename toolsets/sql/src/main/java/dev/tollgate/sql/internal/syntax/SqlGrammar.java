package dev.tollgate.sql.internal.syntax;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The word lists of {@code grammar.txt}. */
public final class SqlGrammar {
    private static final SqlSections FILE = new SqlSections(SqlGrammar.class, "grammar.txt");

    public static final Set<String> QUERY_STARTS = Set.of("select", "with", "values", "table");
    public static final Set<String> KEYWORDS = FILE.words("keywords");
    public static final Set<String> INTERVAL_UNITS = FILE.words("interval units");
    public static final Set<String> KEYWORD_ARGUMENTS = FILE.words("functions with keywords between arguments");
    public static final Set<String> SELECT_MODIFIERS = FILE.words("select modifiers");
    public static final Set<String> AFTER_SELECT_LIST = FILE.words("after a select list");
    public static final Set<String> NODES = FILE.words("nodes");
    public static final Set<String> QUERIES_WITHOUT_FROM = FILE.words("queries without from");

    private static final Set<String> BEFORE_BRACKET = FILE.words("syntax before a bracket");
    private static final Set<String> BARE_FUNCTIONS = FILE.words("functions without brackets");
    private static final Set<String> TYPES = FILE.words("types");
    private static final Set<String> RESERVED = FILE.words("reserved");

    /** The fields of a node's class that the guard knows, for the classes that it lists. */
    public static final Map<String, Set<String>> PARTS = lists("parts");

    private static final Map<String, List<Phrase>> PHRASES = FILE.text("phrases")
            .lines()
            .map(Phrase::parse)
            .collect(Collectors.groupingBy(phrase -> phrase.words().get(0)));

    /** Words in a row, and what the parser is shown in their place. */
    public record Phrase(List<String> words, boolean afterValue, String replacement) {
        static Phrase parse(String line) {
            boolean afterValue = line.startsWith("<");
            int arrow = line.indexOf("=>");
            String words = line.substring(afterValue ? 1 : 0, arrow < 0 ? line.length() : arrow)
                    .strip();
            return new Phrase(
                    List.of(words.split(" ")),
                    afterValue,
                    arrow < 0 ? words : line.substring(arrow + 2).strip());
        }
    }

    private SqlGrammar() {}

    /** Reads lines of the form {@code key: word word}. */
    private static Map<String, Set<String>> lists(String section) {
        return FILE.text(section)
                .lines()
                .map(line -> List.of(line.split(":? +|:$")))
                .collect(Collectors.toMap(line -> line.get(0), line -> Set.copyOf(line.subList(1, line.size()))));
    }

    public static List<Phrase> phrasesFrom(String word) {
        return PHRASES.getOrDefault(word, List.of());
    }

    static boolean needsQuotes(String word) {
        return KEYWORDS.contains(word) || RESERVED.contains(word) || BARE_FUNCTIONS.contains(word);
    }

    /** Whether the word, followed by a bracket, is syntax or a type rather than a built-in function. */
    public static boolean isSyntax(String word) {
        return KEYWORDS.contains(word) || BEFORE_BRACKET.contains(word) || TYPES.contains(word);
    }

    public static boolean isBuiltInType(String word) {
        return TYPES.contains(word);
    }

    public static boolean isBareFunction(String word) {
        return BARE_FUNCTIONS.contains(word);
    }
}

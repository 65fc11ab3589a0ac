package dev.tollgate.sql.internal.syntax;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The word lists of {@code grammar.txt}. */
public final class Grammar {
    private static final Sections FILE = new Sections(Grammar.class, "grammar.txt");

    static final Set<String> KEYWORDS = FILE.words("keywords");
    static final Set<String> INTERVAL_UNITS = FILE.words("interval units");
    static final Set<String> KEYWORD_ARGUMENTS = FILE.words("functions with keywords between arguments");
    static final Set<String> NEVER_TABLES = FILE.words("never tables");
    static final Set<String> NODES = FILE.words("nodes");
    private static final Set<String> BEFORE_BRACKET = FILE.words("syntax before a bracket");
    private static final Set<String> BARE_FUNCTIONS = FILE.words("functions without brackets");
    private static final Set<String> TYPES = FILE.words("types");
    private static final Set<String> RESERVED = FILE.words("reserved");
    private static final Map<String, List<Phrase>> PHRASES = FILE.text("phrases")
            .lines()
            .map(Phrase::parse)
            .collect(Collectors.groupingBy(phrase -> phrase.words().get(0)));

    /** Words in a row, and what the parser is shown in their place. */
    record Phrase(List<String> words, String replacement) {
        static Phrase parse(String line) {
            int arrow = line.indexOf("=>");
            String words = (arrow < 0 ? line : line.substring(0, arrow)).strip();
            return new Phrase(
                    List.of(words.split(" ")),
                    arrow < 0 ? words : line.substring(arrow + 2).strip());
        }
    }

    private Grammar() {}

    static List<Phrase> phrasesFrom(String word) {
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

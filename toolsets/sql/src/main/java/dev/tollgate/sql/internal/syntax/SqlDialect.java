package dev.tollgate.sql.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** How an engine, in its current mode, reads text and names. */
public record SqlDialect(Set<Trait> traits, Folding folding) {
    private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
    private static final int POSTGRES_NAME_BYTES = 63;

    public enum Trait {
        /** Dollar quotes, E strings, nested comments, subscripts, and operators of any length. */
        POSTGRES_TOKENS,
        /** {@code #} comments, {@code --} only before a space, and the table {@code DUAL}. */
        MYSQL_TOKENS,
        /** Names in square brackets, {@code IN table}, and CTEs that see themselves without RECURSIVE. */
        SQLITE_TOKENS,
        BACKSLASH_ESCAPES,
        DOUBLE_QUOTED_STRINGS,
        BRACES,
        /** MySQL itself, whose writes have no RETURNING. */
        NO_RETURNING,
        /** {@code x.f} may call {@code f(x)}, and a table's name is also a type. */
        ROW_TYPES,
        /** The engine is unknown, so whatever engines disagree on is refused. */
        CAUTIOUS
    }

    /** What happens to the name of a table before it is compared. */
    public enum Folding {
        LOWER_UNLESS_QUOTED,
        UPPER_UNLESS_QUOTED,
        IGNORE_CASE,
        EXACT
    }

    public static SqlDialect of(Folding folding, Trait... traits) {
        return new SqlDialect(Set.of(traits), folding);
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** Equal for two names exactly when the engine takes them for the same. */
    public String key(SqlToken name) {
        return key(name.text(), name.kind() != SqlToken.Kind.WORD);
    }

    public String key(String name, boolean quoted) {
        return switch (folding) {
            case LOWER_UNLESS_QUOTED -> clipped(quoted ? name : lower(name));
            case UPPER_UNLESS_QUOTED -> quoted ? name : name.toUpperCase(Locale.ROOT);
            case IGNORE_CASE -> lower(name);
            case EXACT -> name;
        };
    }

    public String quote(String name) {
        String mark = has(Trait.MYSQL_TOKENS) ? "`" : "\"";
        return mark + name.replace(mark, mark + mark) + mark;
    }

    /** A stored name as a query must write it. */
    public String spell(String name) {
        boolean plain = PLAIN_NAME.matcher(name).matches()
                && key(name, false).equals(key(name, true))
                && !SqlGrammar.needsQuotes(lower(name));
        return plain ? name : quote(name);
    }

    /** Engines fold only ASCII letters. */
    public static String lower(String text) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if (letters[i] >= 'A' && letters[i] <= 'Z') {
                letters[i] = (char) (letters[i] + ('a' - 'A'));
            }
        }
        return new String(letters);
    }

    private String clipped(String name) {
        if (!has(Trait.ROW_TYPES) || name.length() * 3 <= POSTGRES_NAME_BYTES) {
            return name;
        }
        String rest = name.substring(0, Math.min(name.length(), POSTGRES_NAME_BYTES + 1));
        while (rest.getBytes(UTF_8).length > POSTGRES_NAME_BYTES) {
            rest = rest.substring(0, rest.offsetByCodePoints(rest.length(), -1));
        }
        return rest;
    }
}

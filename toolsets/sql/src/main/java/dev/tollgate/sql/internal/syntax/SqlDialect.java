package dev.tollgate.sql.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An engine's syntax, with what follows from it for names. Immutable. */
public final class SqlDialect {
    private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    private final SqlSyntax syntax;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);

    public SqlDialect(SqlSyntax syntax) {
        this.syntax = syntax;
        Stream.of(Feature.values()).filter(syntax::has).forEach(features::add);
    }

    public SqlSyntax syntax() {
        return syntax;
    }

    public boolean has(Feature feature) {
        return features.contains(feature);
    }

    public SqlDialect without(Feature feature) {
        SqlDialect narrower = new SqlDialect(syntax);
        narrower.features.retainAll(features);
        narrower.features.remove(feature);
        return narrower;
    }

    /** Equal for two names of tables exactly when the engine takes them for the same. */
    public String key(SqlToken name) {
        return key(name.text(), name.kind() != SqlToken.Kind.WORD);
    }

    public String key(String name, boolean quoted) {
        return switch (syntax.folding()) {
            case LOWER_UNLESS_QUOTED -> clipped(quoted ? name : lower(name));
            case UPPER_UNLESS_QUOTED -> quoted ? name : name.toUpperCase(Locale.ROOT);
            case IGNORE_CASE -> lower(name);
            case EXACT -> name;
        };
    }

    /** Whether the engine is sure to take a token for the column with this stored name. */
    public boolean names(SqlToken token, String column) {
        return token.isName()
                && (has(Feature.CASELESS_COLUMNS)
                        ? token.lowerText().equals(lower(column))
                        : key(token).equals(key(column, true)));
    }

    public String quote(String name) {
        String mark = String.valueOf(syntax.nameQuote());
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
        int longest = syntax.longestName();
        if (name.length() * 3L <= longest) {
            return name;
        }
        String rest = name.substring(0, Math.min(name.length(), longest + 1));
        while (rest.getBytes(UTF_8).length > longest) {
            rest = rest.substring(0, rest.offsetByCodePoints(rest.length(), -1));
        }
        return rest;
    }
}

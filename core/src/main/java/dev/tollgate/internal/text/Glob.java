package dev.tollgate.internal.text;

import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tool names in which {@code *} stands for any characters. */
public final class Glob {
    private Glob() {}

    public static boolean isPattern(String glob) {
        return glob.indexOf('*') >= 0;
    }

    public static Predicate<String> matcher(String glob) {
        if (!isPattern(glob)) {
            return glob::equals;
        }
        return Pattern.compile(Pattern.quote(glob).replace("*", "\\E.*\\Q")).asMatchPredicate();
    }
}

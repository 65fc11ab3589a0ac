package dev.tollgate.files.internal;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** A caller's pattern, whose size is bounded and whose time is linear in the text. */
final class SearchPattern {
    private static final int MAX_LENGTH = 1000;
    private static final int MAX_EXPANSION = 100_000;
    private static final Pattern REPEAT = Pattern.compile("\\{(\\d+)(?:,(\\d*))?}");

    private final Matcher matcher;

    SearchPattern(String source, boolean literal, boolean ignoreCase) {
        if (source.isEmpty() || source.length() > MAX_LENGTH) {
            throw ToolException.invalidArguments("pattern must have from 1 to " + MAX_LENGTH + " characters.");
        }
        if (!literal && expansion(source) > MAX_EXPANSION) {
            throw ToolException.invalidArguments("The pattern's counted repeats are too large. Use + or * instead.");
        }
        try {
            matcher = Pattern.compile(
                            literal ? Pattern.quote(source) : source, ignoreCase ? Pattern.CASE_INSENSITIVE : 0)
                    .matcher("");
        } catch (PatternSyntaxException e) {
            throw new ToolException(
                    ErrorCode.INVALID_ARGUMENTS,
                    "The pattern is not RE2 syntax, which has no look-around or back-references: " + e.getDescription()
                            + ". To find plain text, set literal to true.",
                    e);
        }
    }

    /** Where the first match starts, or -1. On a long line it gives up, with -1, once {@code late} holds. */
    int find(String line, BooleanSupplier late) {
        try {
            return matcher.reset(line.length() < 200 ? line : new Watched(line, late))
                            .find()
                    ? matcher.start()
                    : -1;
        } catch (CancellationException e) {
            return -1;
        } catch (StackOverflowError e) {
            throw new ToolException(ErrorCode.INVALID_ARGUMENTS, "The pattern is too complex. Use fewer repeats.", e);
        }
    }

    /** RE2/J writes counted repeats out in full. This overestimates, by taking every repeated group as nested. */
    private static double expansion(String source) {
        double groups = 1;
        double single = 1;
        Matcher repeat = REPEAT.matcher(source);
        while (repeat.find()) {
            String upper = repeat.group(2);
            double count = Math.max(1, Double.parseDouble(upper == null || upper.isEmpty() ? repeat.group(1) : upper));
            if (repeat.start() > 0 && ")}E*+?".indexOf(source.charAt(repeat.start() - 1)) >= 0) {
                groups *= count;
            } else {
                single = Math.max(single, count);
            }
        }
        return groups * single * source.length();
    }

    private record Watched(String text, BooleanSupplier late) implements CharSequence {
        @Override
        public char charAt(int index) {
            if (index % 128 == 0 && late.getAsBoolean()) {
                throw new CancellationException();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}

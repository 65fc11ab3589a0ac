package dev.tollgate.semantic.internal.plan;

import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes out of an engine's words what they repeat of the expanded SQL, or of values that a model hides. */
final class PlanRedaction {
    /** The words that a message starts with, before any quoted value or number. */
    private static final Pattern OPENING = Pattern.compile("[A-Za-z :,/-]*");

    private static final Pattern ABOUT_TEXT = Pattern.compile("(?i)column|syntax|table|function|alias|operand");
    /** DuckDB's candidates for a name include the labels of subqueries. */
    private static final Pattern SUBQUERY = Pattern.compile("[('\"]\\s*SELECT |Candidate bindings");

    private static final Pattern EXPANDED_LABEL =
            Pattern.compile("(?i)\\b(FROM|JOIN|IN)\\b.*\\(SELECT ", Pattern.DOTALL);
    private static final String BEFORE_LABELS = "{\"columns\":";

    private PlanRedaction() {}

    static String withoutValues(String message) {
        String opening = opening(message);
        return opening.length() >= message.length() - 1
                ? message
                : opening.strip() + " … (the rest is withheld, as it may show hidden values).";
    }

    /** Whether the engine objects to the statement's names or form, rather than to a value. */
    static boolean isAboutText(String message) {
        return ABOUT_TEXT.matcher(opening(message)).find();
    }

    static String withoutExpansion(String message) {
        Matcher subquery = SUBQUERY.matcher(message);
        return subquery.find() ? message.substring(0, subquery.start()).strip() + " …" : message;
    }

    /** Most engines label a subquery that has no alias with its own text. The rows may be many, and are not parsed. */
    static String withPlainLabels(String answer) {
        int end = answer.indexOf("],\"types\":[") + 1;
        String labels = answer.substring(BEFORE_LABELS.length(), end);
        if (!labels.contains("(SELECT ")) {
            return answer;
        }
        List<Object> plain = new ArrayList<>();
        for (Object label : Json.asList(Json.parse(labels))) {
            plain.add(EXPANDED_LABEL.matcher(String.valueOf(label)).find() ? "column_" + (plain.size() + 1) : label);
        }
        return BEFORE_LABELS + Json.write(plain) + answer.substring(end);
    }

    private static String opening(String message) {
        Matcher opening = OPENING.matcher(message);
        return opening.lookingAt() ? opening.group() : "";
    }
}

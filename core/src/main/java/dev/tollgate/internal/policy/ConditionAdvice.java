package dev.tollgate.internal.policy;

import dev.tollgate.Tool;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what a condition that does not compile probably meant. */
final class ConditionAdvice {
    private static final Pattern UNDECLARED = Pattern.compile("undeclared reference to '(\\w+)'");
    private static final Pattern STRING = Pattern.compile("'[^']*'|\"[^\"]*\"");
    private static final List<String> VARIABLES =
            List.of("tool", "args", "principal", "run", "tables", "sources", "writes");
    private static final Map<String, String> NAMES = Map.of(
            "arguments",
            "args",
            "params",
            "args",
            "input",
            "args",
            "user",
            "principal.name",
            "roles",
            "principal.roles",
            "role",
            "principal.roles",
            "claims",
            "principal.claims",
            "True",
            "true",
            "False",
            "false",
            "None",
            "null");

    /** What people write who know Python, SQL or a word processor. */
    private static final List<Map.Entry<Pattern, String>> HABITS = List.of(
            Map.entry(Pattern.compile("[\\u2018\\u2019\\u201C\\u201D]"), "Write straight quotes, not curly ones."),
            Map.entry(
                    Pattern.compile("(?i)(?<![.\\w])(and|or|not)\\b"),
                    "Write && for and, || for or, and !(...) for not."),
            Map.entry(Pattern.compile("(?<![=!<>])=(?!=)|==="), "Write == to compare."),
            Map.entry(Pattern.compile("<>"), "Write != for \"differs\"."),
            Map.entry(Pattern.compile("\\d,\\d{3}\\b"), "Write numbers without commas."));

    private ConditionAdvice() {}

    /** A line to follow the compiler's words, or nothing. */
    static String on(String source, String failure, List<Tool> tools) {
        Matcher undeclared = UNDECLARED.matcher(failure);
        if (undeclared.find()) {
            return onName(undeclared.group(1), source, tools);
        }
        String code = STRING.matcher(source).replaceAll("''");
        return HABITS.stream()
                .filter(habit -> habit.getKey().matcher(code).find())
                .findFirst()
                .map(habit -> "\n" + habit.getValue())
                .orElse("");
    }

    /** A word with capitals is more likely text that lacks its quotes. */
    private static Optional<String> near(String name, Collection<String> names) {
        return Spelling.nearest(name, names, 1).stream()
                .filter(near -> near.equalsIgnoreCase(name) || Character.isLowerCase(name.charAt(0)))
                .findFirst();
    }

    private static String onName(String name, String source, List<Tool> tools) {
        if (Pattern.compile("\\b" + name + "\\s*\\(").matcher(source).find()) {
            return name.equals("len") ? "\nDid you mean \"size\"?" : "";
        }
        if (name.equals("seen")) {
            return "\nOnly a rule can read seen.";
        }
        Set<String> arguments = new TreeSet<>();
        tools.forEach(tool -> arguments.addAll(
                Json.asObject(tool.inputSchema().get("properties")).keySet()));
        Optional<String> meant = Optional.of("args." + name)
                .filter(unused -> arguments.contains(name))
                .or(() -> Optional.ofNullable(NAMES.get(name)))
                .or(() -> near(name, VARIABLES))
                .or(() -> near(name, arguments).map(near -> "args." + near));
        return meant.map(text -> "\nDid you mean \"" + text + "\"?")
                .orElse("\nWrite args." + name + " for an argument, or '" + name + "' for text.");
    }
}

package dev.tollgate.sql;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Generates text from rules of the form {@code name: choice | 3* choice}, where the number is a weight. Lines of one
 * name add up, and a rule's first choice must not lead back to it. A choice may hold:
 *
 * <ul>
 *   <li>{@code <name>}, which is the variable of that name, or else the rule; {@code <none>} is empty
 *   <li>{@code <(name)>}, which is the same, but forgets the variables that were set inside it
 *   <li>{@code <name:=other>} or {@code <name:='text'>}, which sets a variable to one expansion
 *   <li>{@code <name=other>} or {@code <name='text'>}, which sets one that is expanded anew at each use
 * </ul>
 */
final class StatementGrammar {
    private static final Pattern SLOT = Pattern.compile(
            "<(?:(?<name>[a-z_]+)(?:(?<sets>:?=)(?:(?<rule>[a-z_]+)|'(?<text>[^']*)'))?|\\((?<scoped>[a-z_]+)\\))>");
    private static final Pattern WEIGHT = Pattern.compile("(\\d+)\\* (.*)");
    private static final int MAX_NESTING = 3;

    /** @param variables the names of those that were set at its end */
    record Generated(String sql, Set<String> variables) {}

    private final Map<String, List<String>> rules = new HashMap<>(Map.of("none", List.of("")));
    private final Map<String, Supplier<String>> given = new HashMap<>();
    private final Map<String, Integer> nesting = new HashMap<>();
    private final Random random;
    private Map<String, String> variables = new HashMap<>();

    StatementGrammar(Stream<String> lines, Random random) {
        this.random = random;
        lines.map(line -> line.split(": ", 2)).forEach(rule -> {
            List<String> choices = rules.computeIfAbsent(rule[0], name -> new ArrayList<>());
            for (String choice : rule[1].split(" \\| ", -1)) {
                Matcher weighted = WEIGHT.matcher(choice);
                choices.addAll(
                        weighted.matches()
                                ? Collections.nCopies(Integer.parseInt(weighted.group(1)), weighted.group(2))
                                : List.of(choice));
            }
        });
    }

    /** Defines a name whose text the grammar cannot know. */
    void give(String name, Supplier<String> text) {
        given.put(name, text);
    }

    Generated next(String rule) {
        variables = new HashMap<>();
        String sql = named(rule);
        return new Generated(sql, Set.copyOf(variables.keySet()));
    }

    private String named(String name) {
        if (variables.containsKey(name)) {
            return expanded(variables.get(name));
        }
        if (given.containsKey(name)) {
            return given.get(name).get();
        }
        List<String> choices = requireNonNull(rules.get(name), () -> "The grammar has no rule " + name);
        int depth = nesting.getOrDefault(name, 0);
        boolean mustEnd = random.nextInt(MAX_NESTING) < depth;
        nesting.put(name, depth + 1);
        String text = expanded(choices.get(mustEnd ? 0 : random.nextInt(choices.size())));
        nesting.put(name, depth);
        return text;
    }

    private String expanded(String choice) {
        StringBuilder text = new StringBuilder();
        Matcher slot = SLOT.matcher(choice);
        while (slot.find()) {
            slot.appendReplacement(text, Matcher.quoteReplacement(filled(slot)));
        }
        return slot.appendTail(text).toString();
    }

    private String filled(Matcher slot) {
        if (slot.group("scoped") != null) {
            Map<String, String> outside = new HashMap<>(variables);
            String text = named(slot.group("scoped"));
            variables = outside;
            return text;
        }
        if (slot.group("sets") == null) {
            return named(slot.group("name"));
        }
        String source = slot.group("rule") == null ? slot.group("text") : "<" + slot.group("rule") + ">";
        String value = slot.group("sets").equals(":=") ? expanded(source) : source;
        variables.put(slot.group("name"), value);
        return "";
    }
}

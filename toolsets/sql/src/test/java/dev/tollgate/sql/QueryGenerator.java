package dev.tollgate.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Builds queries from the rules of a resource file, with odd spacing and comments between the words. */
final class QueryGenerator {
    private static final Pattern SLOT = Pattern.compile("<([a-z]+)>");
    private static final int MAX_DEPTH = 5;

    private final Random random;
    private final Map<String, List<String>> rules = new HashMap<>();

    QueryGenerator(String resource, String engine, long seed, String... moreParts) {
        this.random = new Random(seed);
        Stream.concat(Stream.of("all", engine), Stream.of(moreParts))
                .flatMap(part -> Fixture.lines(resource, part))
                .forEach(line -> {
                    String[] rule = line.split(": ", 2);
                    rules.computeIfAbsent(rule[0], name -> new ArrayList<>()).addAll(List.of(rule[1].split(" \\| ")));
                });
    }

    String next() {
        return Pattern.compile(" ")
                .matcher(expand("statement", 0))
                .replaceAll(space -> random.nextInt(12) == 0 ? Matcher.quoteReplacement(pick("gap", 0)) : " ");
    }

    private String expand(String name, int depth) {
        return SLOT.matcher(pick(name, depth))
                .replaceAll(slot -> Matcher.quoteReplacement(expand(slot.group(1), depth + 1)));
    }

    /** The first choice of each rule is one that ends, and is more likely the deeper it stands. */
    private String pick(String name, int depth) {
        List<String> choices = rules.get(name);
        return random.nextInt(MAX_DEPTH + 1) < depth ? choices.get(0) : choices.get(random.nextInt(choices.size()));
    }
}

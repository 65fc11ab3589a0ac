package dev.tollgate.internal.text;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds what a misspelt name probably meant. */
public final class Spelling {
    private static final int MAX_LENGTH = 200;

    private Spelling() {}

    /** Up to {@code limit} candidates that are close to the name, the closest first. */
    public static List<String> nearest(String name, Collection<String> candidates, int limit) {
        if (name.length() > MAX_LENGTH) {
            return List.of();
        }
        String wanted = name.toLowerCase(Locale.ROOT);
        int allowed = Math.max(2, wanted.length() / 3);
        return candidates.stream()
                .map(candidate -> Map.entry(candidate, distance(wanted, candidate.toLowerCase(Locale.ROOT))))
                .filter(scored -> scored.getValue() <= allowed && scored.getValue() < wanted.length())
                .sorted(Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .limit(limit)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** A space and the question {@code Did you mean "x"?}, or nothing. */
    public static String suggestion(String name, Collection<String> candidates) {
        List<String> nearest = nearest(name, candidates, 1);
        return nearest.isEmpty() ? "" : " Did you mean \"" + nearest.get(0) + "\"?";
    }

    private static int distance(String left, String right) {
        int[] row = IntStream.rangeClosed(0, right.length()).toArray();
        for (int i = 1; i <= left.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (left.charAt(i - 1) == right.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[right.length()];
    }
}

package dev.tollgate.sql.internal.files;

import dev.tollgate.sql.internal.files.Grid.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a grid's table starts.
 *
 * @param line the line of the names, or 0 if there is none
 * @param margin how many empty columns stand to the left
 * @param title the text above the names
 * @param doubtful whether the line above or below could hold the names instead
 */
record Header(long line, int margin, List<String> names, String title, boolean doubtful) {
    private static final int SAMPLE_LINES = 200;
    private static final int MAX_TITLE_LINES = 30;

    static Header find(Grid grid, FileOptions options) throws IOException {
        Integer given = options.headerRow();
        List<Line> sample;
        try (Stream<Line> lines = grid.lines()) {
            sample = lines.filter(line -> line.extent() > 0 && (given == null || line.number() >= given))
                    .limit(SAMPLE_LINES)
                    .toList();
        }
        if (sample.isEmpty()) {
            throw new IOException(
                    given == null
                            ? "it is empty."
                            : "it has nothing from line " + given + " on. Change files.header_row.");
        }
        int first = given == null ? afterTitle(sample) : 0;
        List<Line> table = sample.subList(first, sample.size());
        Line names = table.get(0);
        int margin = table.stream().mapToInt(Header::indent).min().orElse(0);
        int widest = table.stream().mapToInt(Line::extent).max().orElse(0);
        // In a sheet, or under a blank name, a column may have data but no name.
        boolean headless = given != null && given == 0;
        int width = headless || !grid.hasEvenLines()
                ? widest
                : Math.min(widest, names.cells().size());
        Line above = sample.get(Math.max(0, first - 1));
        boolean crowded = first > 0
                && above.number() + 1 == names.number()
                && above.extent() - indent(above) > 1
                && !above.cell(0).startsWith("#");
        boolean twoRows = table.size() > 1
                && IntStream.range(margin + 1, width)
                        .anyMatch(i -> names.cell(i).isBlank())
                && IntStream.range(margin, width)
                        .mapToObj(table.get(1)::cell)
                        .noneMatch(cell -> cell.isBlank() || Reading.looksLikeData(cell));
        return new Header(
                headless ? 0 : names.number(),
                margin,
                unique(IntStream.range(margin, width)
                        .mapToObj(i -> headless ? "" : names.cell(i))
                        .toList()),
                sample.subList(0, first).stream()
                        .flatMap(line -> line.cells().stream())
                        .filter(cell -> !cell.isBlank())
                        .collect(Collectors.joining(" ")),
                given == null && (crowded || twoRows));
    }

    /** The larger of equally common values, or 0 if there are none. */
    static int commonest(Stream<Integer> values) {
        return values.collect(Collectors.groupingBy(value -> value, Collectors.counting())).entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** A title is narrower than the table, and is a single cell, a comment, or followed by a gap or by full names. */
    private static int afterTitle(List<Line> sample) {
        int width = commonest(sample.stream().map(Line::extent).filter(extent -> extent > 1));
        int first = 0;
        for (int i = 0;
                i < Math.min(sample.size() - 1, MAX_TITLE_LINES)
                        && sample.get(i).extent() < width;
                i++) {
            Line line = sample.get(i);
            Line next = sample.get(i + 1);
            boolean namesFollow = next.extent() >= width
                    && next.cells().subList(indent(next), next.extent()).stream()
                            .noneMatch(cell -> cell.isBlank() || Reading.looksLikeData(cell));
            boolean single = line.extent() - indent(line) == 1 || line.cell(0).startsWith("#");
            if ((single && first == i)
                    || (namesFollow
                            && (next.number() > line.number() + 1 || line.extent() * 2 <= width || first > 0))) {
                first = i + 1;
            }
        }
        return first;
    }

    static int indent(Line line) {
        int indent = 0;
        while (line.cell(indent).isBlank()) {
            indent++;
        }
        return indent;
    }

    private static List<String> unique(List<String> cells) {
        Set<String> taken = new HashSet<>();
        List<String> names = new ArrayList<>();
        for (String cell : cells) {
            String clean = cell.replaceAll("[\\s\\p{Z}\\p{C}]+", " ").strip();
            String base = clean.isEmpty() ? "column" + (names.size() + 1) : clean;
            String name = base;
            for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
                name = base + "_" + n;
            }
            names.add(name);
        }
        return names;
    }
}

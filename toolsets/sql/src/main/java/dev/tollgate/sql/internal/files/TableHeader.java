package dev.tollgate.sql.internal.files;

import dev.tollgate.sql.internal.files.CellGrid.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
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
 * @param fields how many fields a line should have
 * @param unnamed the columns whose name is made up
 * @param title the text above the names
 * @param doubtful whether the line above or below could hold the names instead
 */
record TableHeader(
        long line, int margin, List<String> names, int fields, BitSet unnamed, String title, boolean doubtful) {
    static final int SAMPLE_LINES = 200;
    private static final int MAX_TITLE_LINES = 30;

    static TableHeader find(CellGrid grid, FileOptions options) throws IOException {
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
        boolean headless = given != null && given == 0;
        boolean rowNames = !headless && grid.mayHaveRowNames() && hasRowNames(sample);
        int titled = given == null && !rowNames ? afterTitle(sample) : 0;
        int first = given == null && titled == 0 && !rowNames ? afterPairs(sample) : titled;
        List<Line> table = sample.subList(first, sample.size());
        Line names = rowNames
                ? new Line(
                        table.get(0).number(),
                        Stream.concat(Stream.of("row_name"), table.get(0).cells().stream())
                                .toList())
                : table.get(0);
        // A column without a name may have its first value anywhere.
        int[] bounds = {indent(names), names.extent()};
        boolean settled = !headless
                && grid.hasEvenLines()
                && bounds[0] == 0
                && bounds[1] == names.cells().size();
        try (Stream<Line> lines = settled ? Stream.empty() : grid.lines()) {
            lines.filter(line -> line.number() > names.number() && line.extent() > 0)
                    .forEach(line -> {
                        bounds[0] = Math.min(bounds[0], indent(line));
                        bounds[1] = Math.max(bounds[1], line.extent());
                    });
        }
        int margin = bounds[0];
        int width = headless || !grid.hasEvenLines()
                ? bounds[1]
                : Math.min(bounds[1], names.cells().size());
        BitSet unnamed = new BitSet();
        IntStream.range(margin, width)
                .filter(i -> headless || names.cell(i).isBlank())
                .forEach(i -> unnamed.set(i - margin));
        Line above = sample.get(Math.max(0, first - 1));
        boolean crowded = first > 0
                && above.number() + 1 == names.number()
                && above.extent() - indent(above) > 1
                && !above.cell(0).startsWith("#");
        boolean twoRows = table.size() > 1
                && IntStream.range(first == 0 ? margin + 1 : margin, width)
                        .anyMatch(i -> names.cell(i).isBlank())
                && IntStream.range(margin, width)
                        .mapToObj(table.get(1)::cell)
                        .noneMatch(cell -> cell.isBlank() || ColumnReading.looksLikeData(cell));
        boolean titleMayBeData = first > 0
                && (table.size() == 1
                        || sample.subList(0, first).stream()
                                .flatMap(line -> line.cells().stream())
                                .allMatch(cell -> cell.isBlank() || ColumnReading.looksLikeData(cell)));
        return new TableHeader(
                headless ? 0 : names.number(),
                margin,
                unique(IntStream.range(margin, width)
                        .mapToObj(i -> headless ? "" : names.cell(i))
                        .toList()),
                headless
                        ? commonest(table.stream().map(line -> line.cells().size()))
                        : names.cells().size(),
                unnamed,
                sample.subList(0, first).stream()
                        .flatMap(line -> line.cells().stream())
                        .filter(cell -> !cell.isBlank())
                        .collect(Collectors.joining(" ")),
                given == null
                        && (crowded
                                || twoRows
                                || titleMayBeData
                                || first != titled
                                || (rowNames && !table.get(1).cell(0).equals("1"))));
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
                            .noneMatch(cell -> cell.isBlank() || ColumnReading.looksLikeData(cell));
            boolean single = line.extent() - indent(line) == 1 || line.cell(0).startsWith("#");
            if ((single && first == i)
                    || (namesFollow
                            && (next.number() > line.number() + 1 || line.extent() * 2 <= width || first > 0))) {
                first = i + 1;
            }
        }
        return first;
    }

    /** Each row has one field more than there are names, and no two start alike. */
    private static boolean hasRowNames(List<Line> sample) {
        List<Line> rows = sample.subList(1, sample.size());
        int fields = sample.get(0).cells().size() + 1;
        return rows.stream().allMatch(row -> row.cells().size() == fields)
                && rows.stream().anyMatch(row -> row.extent() == fields)
                && rows.stream().map(row -> row.cell(0)).distinct().count() == rows.size()
                && (rows.get(0).cell(0).equals("1") || (fields > 2 && !isNames(rows.get(0))));
    }

    /** Skips pairs such as "Made,2024-05-01" that are as wide as the table, where a gap and names follow them. */
    private static int afterPairs(List<Line> sample) {
        for (int i = 1;
                i < Math.min(sample.size() - 1, MAX_TITLE_LINES)
                        && sample.get(i - 1).extent() <= 2;
                i++) {
            if (sample.get(i).number() > sample.get(i - 1).number() + 1) {
                long typed = sample.subList(1, i).stream()
                        .filter(line -> ColumnReading.looksLikeData(line.cell(1)))
                        .count();
                boolean isTable = i > 2
                        && (typed == 0 || typed == i - 1)
                        && !sample.get(0).cell(0).endsWith(":");
                return i > 1
                                && !isTable
                                && sample.get(i).extent() > 1
                                && isNames(sample.get(i))
                                && !isNames(sample.get(i + 1))
                        ? i
                        : 0;
            }
        }
        return 0;
    }

    private static boolean isNames(Line line) {
        return line.cells().subList(0, line.extent()).stream()
                .noneMatch(cell -> ColumnProfile.isNull(cell, false) || ColumnReading.looksLikeData(cell));
    }

    static int indent(Line line) {
        int indent = 0;
        while (line.cell(indent).isBlank()) {
            indent++;
        }
        return indent;
    }

    private static List<String> unique(List<String> cells) {
        return distinct(cells.stream()
                .map(cell -> cell.replaceAll("[\\s\\p{Z}\\p{C}]+", " ").strip())
                .toList());
    }

    /** Names that SQL, which ignores case, can tell apart. */
    static List<String> distinct(List<String> given) {
        Set<String> taken = new HashSet<>();
        List<String> names = new ArrayList<>();
        for (String clean : given) {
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

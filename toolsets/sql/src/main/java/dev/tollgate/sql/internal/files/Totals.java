package dev.tollgate.sql.internal.files;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the rows that add up other rows, and so would be counted twice in a sum. */
final class Totals {
    private static final String WORDS =
            "(grand |sub-?|zwischen|sous-)?(totals?|sum|summe|gesamt|totale|totaal|razem|合计|合計|小计|小計|итого)";
    private static final Pattern TOTAL = Pattern.compile("(?iu)" + WORDS + ":?");
    private static final Pattern HINT = Pattern.compile("(?iu)(.*\\s)?" + WORDS + "([\\s:].*)?");
    private static final int MAX_COLUMNS = 32;
    private static final int MAX_LEVELS = 12;
    private static final int MAX_LISTED = 20;
    /** Totals above their rows are found by reading upwards, which needs the rows in memory. */
    private static final int MAX_KEPT = 50_000;

    /** @param blanks a bit for each of the first columns that is empty */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Row(long line, double[] values, long blanks, String[] labels) {}

    final int[] numeric;
    final int[] textual;
    private final SortedSet<Long> named = new TreeSet<>();
    private final List<Chain> downwards;
    private final List<Row> kept = new ArrayList<>();

    Totals(List<ColumnProfile> columns) {
        this(
                columns.size(),
                i -> columns.get(i).isNumeric(),
                i -> columns.get(i).isText());
    }

    Totals(int columns, IntPredicate isNumeric, IntPredicate isText) {
        numeric =
                IntStream.range(0, columns).filter(isNumeric).limit(MAX_COLUMNS).toArray();
        textual = IntStream.range(0, columns).filter(isText).limit(3).toArray();
        downwards = List.of(new Chain(false), new Chain(true));
    }

    /** @param cells as the database reads them */
    void see(long line, String[] cells) {
        double[] values = new double[numeric.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = cells[numeric[i]].isEmpty() ? 0 : number(cells[numeric[i]]);
        }
        long blanks = 0;
        for (int i = 0; i < Math.min(cells.length, Long.SIZE); i++) {
            blanks |= cells[i].isEmpty() ? 1L << i : 0;
        }
        String[] labels = new String[textual.length];
        for (int i = 0; i < labels.length; i++) {
            labels[i] = cells[textual[i]];
        }
        see(line, cells[0], values, blanks, labels);
    }

    /** With the first cell, and those of the {@link #numeric} and {@link #textual} columns. */
    void see(long line, String first, double[] values, long blanks, String[] labels) {
        if (!first.isEmpty()
                && Character.isLetter(first.charAt(0))
                && first.length() < 16
                && named.size() <= MAX_LISTED
                && TOTAL.matcher(first).matches()) {
            named.add(line);
        }
        for (int i = 0; i < labels.length; i++) {
            labels[i] = labels[i].length() < 80 ? labels[i] : "";
        }
        Row row = new Row(line, values, blanks, labels);
        downwards.get(0).see(row);
        downwards.get(1).see(row);
        if (kept.size() <= MAX_KEPT) {
            kept.add(row);
        }
    }

    /**
     * Empty if there are none.
     *
     * @param place what the numbers count: Line or Item
     */
    String warning(String place) {
        SortedSet<Long> lines = new TreeSet<>(named);
        downwards.forEach(chain -> lines.addAll(chain.found()));
        if (lines.isEmpty() && kept.size() <= MAX_KEPT) {
            for (Chain upwards : List.of(new Chain(false), new Chain(true))) {
                for (int i = kept.size() - 1; i >= 0; i--) {
                    upwards.see(kept.get(i));
                }
                lines.addAll(upwards.found());
            }
        }
        if (lines.size() < 2) {
            return lines.isEmpty()
                    ? ""
                    : place + " " + lines.first()
                            + " looks like a total, and is a row like the others. Leave it out of sums.";
        }
        return place + "s "
                + lines.stream().limit(MAX_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                + (lines.size() > MAX_LISTED ? " and more" : "")
                + " look like totals, and are rows like the others. Leave them out of sums.";
    }

    /** JSON may hold NaN and INF, which are part of no total. */
    private static double number(String cell) {
        return Character.isDigit(cell.charAt(cell.length() - 1)) ? Double.parseDouble(cell) : 0;
    }

    /** The sums of the ordinary rows up to some total. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Mark(long rows, double[] sums, long[] terms) {}

    /** Follows the rows in one direction. Small numbers add up by chance, so one match alone proves little. */
    private final class Chain {
        /** Whether a total may look like any other row. Such totals must then go on to the end of the table. */
        private final boolean unmarked;

        private final double[] sums = new double[numeric.length];
        private final Mark start = new Mark(0, new double[numeric.length], new long[numeric.length]);
        /** How many values that are not 0 went into each sum. */
        private final long[] terms = new long[numeric.length];

        private final Deque<Mark> marks = new ArrayDeque<>();
        private final List<Long> lines = new ArrayList<>();
        private double[] previous = new double[numeric.length];
        private long rows;
        private long blanks;
        private long sumsOfSeveral;
        private boolean convincing;
        private boolean labelled;
        private long totals;

        Chain(boolean unmarked) {
            this.unmarked = unmarked;
        }

        void see(Row row) {
            boolean total = addsUp(row, start);
            for (Mark mark : marks) {
                total = total || addsUp(row, mark);
            }
            if (total) {
                if (lines.size() <= MAX_LISTED) {
                    lines.add(row.line);
                }
                marks.addFirst(new Mark(rows, sums.clone(), terms.clone()));
                if (marks.size() > MAX_LEVELS) {
                    marks.removeLast();
                }
                blanks = 0;
                return;
            }
            rows++;
            blanks |= row.blanks;
            previous = row.values;
            for (int i = 0; i < sums.length; i++) {
                sums[i] += row.values[i];
                terms[i] += row.values[i] == 0 ? 0 : 1;
            }
        }

        private boolean addsUp(Row row, Mark since) {
            long count = rows - since.rows;
            int matches = 0;
            int others = 0;
            boolean telling = false;
            boolean precise = false;
            for (int i = 0; i < sums.length && count > 0; i++) {
                double value = row.values[i];
                if (value != 0 && Math.abs(sums[i] - since.sums[i] - value) < 1e-6 + Math.abs(value) * 1e-11) {
                    matches++;
                    // Neither 1, 2, 3 nor a value that comes again after zeros is a sum.
                    telling |= terms[i] - since.terms[i] > 1 && !(count == 2 && value * 2 == previous[i] * 3);
                    precise |= Math.abs(value) > 100 && value % 5 != 0;
                } else if (value != 0 && value != previous[i]) {
                    others++;
                }
            }
            if (matches == 0) {
                return false;
            }
            boolean worded = false;
            for (String label : row.labels) {
                worded |= HINT.matcher(label).matches();
            }
            boolean gapped = (row.blanks & ~blanks) != 0;
            boolean plain = unmarked && (telling || (count == 1 && others == 0 && !lines.isEmpty()));
            if (!worded && (others > matches || !(gapped || plain))) {
                return false;
            }
            totals++;
            sumsOfSeveral += telling ? 1 : 0;
            labelled |= worded;
            convincing |= telling && (matches > 1 || count > 2 || gapped || precise);
            return true;
        }

        List<Long> found() {
            boolean regular = sumsOfSeveral * 2 >= totals && (convincing || sumsOfSeveral > 1);
            // A note may follow the last total.
            boolean complete = !marks.isEmpty() && rows - marks.getFirst().rows <= (unmarked ? 0 : 2);
            return (labelled && !unmarked) || (regular && complete) ? lines : List.of();
        }
    }
}

package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Secrets;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Standard output, for a command's own answer. */
final class Terminal {
    private final OutputStream stream;
    private final PrintWriter writer;
    private final Secrets secrets;

    Terminal(OutputStream stream, Secrets secrets) {
        this.stream = stream;
        this.writer = new PrintWriter(stream, false, UTF_8);
        this.secrets = secrets;
    }

    OutputStream stream() {
        return stream;
    }

    PrintWriter writer() {
        return writer;
    }

    Secrets secrets() {
        return secrets;
    }

    void line(String text) {
        writer.println(text);
        writer.flush();
    }

    /** Prints objects as JSON Lines, or else the named members as aligned columns. */
    void rows(List<Map<String, Object>> rows, boolean json, String whenEmpty, String... columns) {
        if (json) {
            rows.forEach(row -> writer.println(Texts.visible(Json.write(row))));
            return;
        }
        if (rows.isEmpty()) {
            line(whenEmpty);
            return;
        }
        List<List<?>> table = new ArrayList<>();
        table.add(Stream.of(columns).map(name -> name.toUpperCase(Locale.ROOT)).toList());
        rows.forEach(row -> table.add(Stream.of(columns).map(row::get).toList()));
        table("", table);
    }

    /** Prints rows of equal length as aligned columns. */
    void table(String margin, List<? extends List<?>> values) {
        List<List<String>> table = values.stream()
                .map(row -> row.stream().map(Terminal::cell).toList())
                .toList();
        int[] widths = IntStream.range(0, table.get(0).size())
                .map(i -> table.stream()
                        .mapToInt(row -> row.get(i).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> row : table) {
            writer.println(margin
                    + IntStream.range(0, widths.length)
                            .mapToObj(i -> row.get(i)
                                    + " ".repeat(widths[i] - row.get(i).length()))
                            .collect(Collectors.joining("  "))
                            .stripTrailing());
        }
    }

    /** What an agent wrote must not be able to move the cursor. */
    private static String cell(@Nullable Object value) {
        return value == null || value.equals("")
                ? "-"
                : Texts.visible(value instanceof String text ? text : Json.write(value));
    }
}

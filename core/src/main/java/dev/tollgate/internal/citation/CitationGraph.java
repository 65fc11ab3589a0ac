package dev.tollgate.internal.citation;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.internal.text.Texts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws what a run's results and findings were made from. */
public final class CitationGraph {
    private static final int WIDTH = 230;
    private static final int HEIGHT = 52;
    private static final int COLUMN = 290;
    private static final int ROW = 68;
    private static final int LABEL_LENGTH = 30;

    private record Box(Citation citation, int x, int y) {}

    private final Map<String, Box> boxes = new LinkedHashMap<>();

    /** Takes citations in the order of their numbers, so that each comes after its sources. */
    public CitationGraph(List<Citation> citations) {
        Map<Integer, Integer> filled = new HashMap<>();
        for (Citation citation : citations) {
            int x = sources(citation)
                    .mapToInt(source -> source.x() + COLUMN)
                    .max()
                    .orElse(1);
            boxes.put(citation.id(), new Box(citation, x, 1 + ROW * (filled.merge(x, 1, Integer::sum) - 1)));
        }
    }

    private Stream<Box> sources(Citation citation) {
        return citation.sources().stream().map(boxes::get).filter(Objects::nonNull);
    }

    /** Boxes and curves with their coordinates, for the console to draw. */
    public Map<String, Object> layout() {
        List<Map<String, Object>> nodes = boxes.values().stream()
                .map(box -> Json.object(
                        "x",
                        box.x(),
                        "y",
                        box.y(),
                        "width",
                        WIDTH,
                        "height",
                        HEIGHT,
                        "title",
                        title(box.citation()),
                        "label",
                        label(box.citation()),
                        "text",
                        box.citation().text(),
                        "finding",
                        box.citation().isFinding()))
                .toList();
        return Json.object("width", width(), "height", height(), "nodes", nodes, "edges", curves());
    }

    public String mermaid() {
        StringBuilder text = new StringBuilder("flowchart LR\n");
        for (Box box : boxes.values()) {
            Citation citation = box.citation();
            String label = "\"" + escape(title(citation), "#") + "<br>" + escape(label(citation), "#") + "\"";
            text.append("  ")
                    .append(citation.id())
                    .append(citation.isFinding() ? "([" + label + "])" : "[" + label + "]")
                    .append('\n');
            citation.sources()
                    .forEach(source -> text.append("  ")
                            .append(source)
                            .append(" --> ")
                            .append(citation.id())
                            .append('\n'));
        }
        return text.toString();
    }

    /** A page with no script and no outside asset. */
    public String html(String run) {
        String node = Resources.text(CitationGraph.class, "node.svg");
        StringBuilder drawing = new StringBuilder();
        curves().forEach(curve -> drawing.append("<path d=\"").append(curve).append("\"/>\n"));
        for (Box box : boxes.values()) {
            Citation citation = box.citation();
            drawing.append(String.format(
                    Locale.ROOT,
                    node,
                    citation.isFinding() ? "finding" : "result",
                    box.x(),
                    box.y(),
                    escape(citation.text(), "&#"),
                    WIDTH,
                    HEIGHT,
                    escape(title(citation), "&#"),
                    escape(label(citation), "&#")));
        }
        return String.format(
                Locale.ROOT,
                Resources.text(CitationGraph.class, "graph.html"),
                escape(run, "&#"),
                width(),
                height(),
                drawing);
    }

    private List<String> curves() {
        int bend = (COLUMN - WIDTH) / 2;
        return boxes.values().stream()
                .flatMap(to -> sources(to.citation())
                        .map(from -> String.format(
                                Locale.ROOT,
                                "M%d %dC%d %d %d %d %d %d",
                                from.x() + WIDTH,
                                from.y() + HEIGHT / 2,
                                from.x() + WIDTH + bend,
                                from.y() + HEIGHT / 2,
                                to.x() - bend,
                                to.y() + HEIGHT / 2,
                                to.x(),
                                to.y() + HEIGHT / 2)))
                .toList();
    }

    private int width() {
        return boxes.values().stream()
                .mapToInt(box -> box.x() + WIDTH + 1)
                .max()
                .orElse(0);
    }

    private int height() {
        return boxes.values().stream()
                .mapToInt(box -> box.y() + HEIGHT + 1)
                .max()
                .orElse(0);
    }

    private static String title(Citation citation) {
        return citation.id() + " " + (citation.isFinding() ? "finding" : Texts.cut(citation.tool(), 22));
    }

    private static String label(Citation citation) {
        String text = citation.arguments().length() > 2 ? citation.arguments() : citation.text();
        return Texts.cut(text.strip().replaceAll("\\s+", " "), LABEL_LENGTH);
    }

    /** Writes all but letters, digits and spaces as numeric references, which HTML and Mermaid both have. */
    private static String escape(String text, String opening) {
        return Texts.visible(text)
                .codePoints()
                .mapToObj(point -> Character.isLetterOrDigit(point) || point == ' ' || point == '_'
                        ? Character.toString(point)
                        : opening + point + ";")
                .collect(Collectors.joining());
    }
}

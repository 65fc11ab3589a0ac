package dev.tollgate.web.internal;

import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;

/** Turns a page into Markdown or plain text. */
final class HtmlText {
    private static final int MAX_DEPTH = 150;
    private static final int MAX_LINK = 2000;
    private static final int MAX_SPAN = 50;
    private static final String UNSEEN =
            "script, style, template, svg, iframe, select, pre button, [hidden]:not([hidden=until-found])";
    private static final Pattern LANGUAGE = Pattern.compile("\\blang(?:uage)?-([\\w+#-]{1,30})");

    /** @param cut whether the text grew past its limit */
    record Result(String title, String text, boolean cut) {}

    private final ProseWriter prose = new ProseWriter();
    private final boolean markdown;
    private final int limit;
    private int depth;
    private boolean inCell;

    private HtmlText(boolean markdown, int limit) {
        this.markdown = markdown;
        this.limit = limit;
    }

    /** A page that marks its main content gives only that. */
    static Result convert(String html, String url, boolean markdown, int limit) {
        Document page = Jsoup.parse(html, url);
        page.body().select(UNSEEN).remove();
        List<Element> mains = page.select("main, [role=main]");
        HtmlText writer = new HtmlText(markdown, limit);
        writer.children(mains.size() == 1 && mains.get(0).hasText() ? mains.get(0) : page.body());
        return new Result(page.title(), writer.prose.toString(), writer.isFull());
    }

    private boolean isFull() {
        return prose.length() > limit;
    }

    private void children(Element parent) {
        for (Node child : parent.childNodes()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            if (isFull()) {
                return;
            }
            if (child instanceof TextNode text) {
                prose.text(escaped(text.getWholeText()));
            } else if (child instanceof Element element) {
                depth++;
                element(element);
                depth--;
            }
        }
    }

    private void element(Element element) {
        Runnable content = () -> children(element);
        String name = element.normalName();
        switch (depth > MAX_DEPTH ? "" : name) {
            case "" -> prose.text(" " + escaped(element.text()) + " ");
            case "h1", "h2", "h3", "h4", "h5", "h6" ->
                block(2, () -> marked(prose.isFlat() ? "" : "#".repeat(name.charAt(1) - '0') + " ", "", content));
            case "p", "dl", "figure" -> block(2, content);
            case "br" -> prose.lineBreak(1);
            case "hr" -> block(2, () -> prose.text(mark("---")));
            case "b", "strong" -> emphasis(element, "**");
            case "i", "em" -> emphasis(element, "*");
            case "s", "del" -> emphasis(element, "~~");
            case "sup" -> prose.wrap("^", "", content);
            case "code", "kbd", "samp" -> code(element.wholeText());
            case "a" -> link("[", address(element, "href"), isPermalink(element) ? () -> {} : content);
            case "img" -> link("![", address(element, "src"), () -> prose.text(escaped(element.attr("alt"))));
            case "pre" -> preformatted(element);
            case "blockquote" -> block(2, () -> indented(mark("> "), mark("> "), content));
            case "ul", "ol", "menu" -> list(element);
            case "table" -> table(element);
            case "div",
                    "li",
                    "tr",
                    "td",
                    "th",
                    "dt",
                    "dd",
                    "caption",
                    "figcaption",
                    "summary",
                    "details",
                    "section",
                    "article",
                    "header",
                    "footer",
                    "nav",
                    "aside",
                    "main",
                    "form",
                    "fieldset",
                    "address",
                    "center" -> block(1, content);
            default -> content.run();
        }
    }

    private void block(int breaks, Runnable content) {
        prose.lineBreak(breaks);
        content.run();
        prose.lineBreak(breaks);
    }

    private void indented(String first, String others, Runnable content) {
        if (prose.isFlat()) {
            content.run();
        } else {
            prose.indented(first, others, content);
        }
    }

    private String mark(String mark) {
        return markdown ? mark : "";
    }

    private void marked(String before, String after, Runnable content) {
        prose.wrap(mark(before), mark(after), content);
    }

    private String escaped(String text) {
        return inCell && markdown ? text.replace("|", "\\|") : text;
    }

    /** Some editors put a whole document in one {@code b}. */
    private void emphasis(Element element, String mark) {
        if (element.selectFirst("p, div, table, ul, ol, pre, br") == null) {
            marked(mark, mark, () -> children(element));
        } else {
            children(element);
        }
    }

    private void code(String text) {
        String fence = fence(text, 1);
        String pad = fence.length() > 1 ? " " : "";
        marked(fence + pad, pad + fence, () -> prose.text(escaped(text)));
    }

    private void link(String opening, String address, Runnable content) {
        if (address.isEmpty() || !markdown) {
            content.run();
        } else {
            prose.wrap(opening, "](" + address + ")", content);
        }
    }

    private static boolean isPermalink(Element link) {
        return link.attr("href").startsWith("#") && Set.of("#", "¶").contains(link.text());
    }

    private static String address(Element element, String attribute) {
        String url = element.attr(attribute).startsWith("#") ? "" : element.absUrl(attribute);
        return url.length() <= MAX_LINK && url.matches("(?i)(https?|mailto):.*")
                ? url.replace(" ", "%20")
                        .replace("(", "%28")
                        .replace(")", "%29")
                        .replace("|", "%7C")
                : "";
    }

    private void preformatted(Element element) {
        String text = element.wholeText().stripTrailing();
        if (prose.isFlat() || text.isEmpty()) {
            code(text);
            return;
        }
        Element code = element.selectFirst("code");
        Matcher language = LANGUAGE.matcher(element.className() + " " + (code == null ? "" : code.className()));
        String fence = fence(text, 3);
        String whole =
                markdown ? fence + (language.find() ? language.group(1) : "") + "\n" + text + "\n" + fence : text;
        block(2, () -> whole.lines().takeWhile(line -> !isFull()).forEach(line -> block(1, () -> prose.exact(line))));
    }

    /** More backticks than any run of them in the text. */
    private static String fence(String text, int least) {
        int length = least;
        int run = 0;
        for (int i = 0; i < text.length(); i++) {
            run = text.charAt(i) == '`' ? run + 1 : 0;
            length = Math.max(length, run + 1);
        }
        return "`".repeat(length);
    }

    private void list(Element list) {
        int breaks = list.closest("li") == null ? 2 : 1;
        int number = number(list, "start");
        prose.lineBreak(breaks);
        for (Node child : list.childNodes()) {
            if (child instanceof TextNode text) {
                prose.text(escaped(text.getWholeText()));
            } else if (child instanceof Element item && !isFull()) {
                String bullet = !item.nameIs("li") ? "  " : list.nameIs("ol") ? number++ + ". " : "- ";
                depth++;
                block(1, () -> indented(bullet, " ".repeat(bullet.length()), () -> element(item)));
                depth--;
            }
        }
        prose.lineBreak(breaks);
    }

    private void table(Element table) {
        boolean layout = table.attr("role").equals("presentation")
                || table.select("table, pre, h1, h2").size() > 1
                || prose.isFlat();
        List<List<Element>> rows = layout ? List.of() : grid(table);
        int width = rows.stream().mapToInt(List::size).max().orElse(0);
        if (width < 2) {
            block(2, () -> children(table));
            return;
        }
        table.select("caption").forEach(caption -> block(2, () -> children(caption)));
        prose.lineBreak(2);
        for (int i = 0; i < rows.size() && !isFull(); i++) {
            List<Element> cells = rows.get(i);
            for (int column = 0; column < (i == 0 ? width : cells.size()); column++) {
                prose.text(markdown || column > 0 ? " | " : "");
                if (column < cells.size()) {
                    Element cell = cells.get(column);
                    inCell = true;
                    prose.wrap("", "", () -> children(cell));
                    inCell = false;
                }
            }
            prose.text(mark(" |"));
            if (i == 0 && markdown) {
                block(1, () -> prose.text("| --- ".repeat(width) + "|"));
            }
            prose.lineBreak(1);
        }
        prose.lineBreak(2);
    }

    /** A cell that spans rows or columns is repeated, so that every value stays under its heading. */
    private List<List<Element>> grid(Element table) {
        List<Element> rows = table.select("tr");
        List<TreeMap<Integer, Element>> grid = Stream.generate(TreeMap<Integer, Element>::new)
                .limit(rows.size())
                .toList();
        long filled = 0;
        for (int row = 0; row < rows.size(); row++) {
            int column = 0;
            for (Element cell : rows.get(row).children()) {
                while (grid.get(row).containsKey(column)) {
                    column++;
                }
                int across = Math.max(1, Math.min(MAX_SPAN, number(cell, "colspan")));
                int down = Math.max(1, Math.min(rows.size() - row, number(cell, "rowspan")));
                filled += (long) across * down;
                if (filled > limit / 20) {
                    return List.of();
                }
                for (int i = 0; i < across * down; i++) {
                    grid.get(row + i / across).put(column + i % across, cell);
                }
            }
        }
        return grid.stream()
                .filter(cells -> !cells.isEmpty())
                .map(cells -> List.copyOf(cells.values()))
                .toList();
    }

    private static int number(Element element, String attribute) {
        String value = element.attr(attribute).strip();
        return value.matches("\\d{1,6}") ? Integer.parseInt(value) : 1;
    }
}

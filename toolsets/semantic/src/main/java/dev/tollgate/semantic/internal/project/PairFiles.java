package dev.tollgate.semantic.internal.project;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Knowledge.Pair;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.ScalarStyle;

/** Questions and their SQL in Wren's two forms: a YAML list of {@code pairs}, and one as a Markdown file's front matter. */
public final class PairFiles {
    private static final long MAX_BYTES = 64 << 20;
    private static final Pattern FENCE = Pattern.compile("(?m)^---[ \\t]*$");

    private PairFiles() {}

    /**
     * @param path a file of either form, or a folder of Markdown files
     * @throws ConfigException if one cannot be read
     */
    public static List<Pair> read(Path path) {
        try (Stream<Path> files = Files.isDirectory(path)
                ? Files.list(path).filter(file -> file.toString().endsWith(".md"))
                : Stream.of(path)) {
            List<Pair> pairs = new ArrayList<>();
            for (Path file : files.sorted().toList()) {
                pairs.addAll(parse(TextFiles.read(file, MAX_BYTES), file.toString()));
            }
            return pairs;
        } catch (IOException e) {
            throw new ConfigException("Cannot read " + path + ": " + Texts.reason(e));
        } catch (ProjectException e) {
            throw new ConfigException(Texts.reason(e));
        }
    }

    static List<Pair> parse(String text, String file) {
        if (!file.endsWith(".md")) {
            ProjectFields list = ProjectFields.parse(text, file).only("version exported_at pairs");
            if (!list.text("version", "1").equals("1")) {
                throw list.problem("version", "version must be 1.");
            }
            return list.list("pairs").stream().map(PairFiles::pair).toList();
        }
        Matcher fence = FENCE.matcher(text);
        // A file without front matter, such as a README, is no pair.
        return fence.find() && text.substring(0, fence.start()).isBlank()
                ? List.of(pair(ProjectFields.parse(fence.find() ? text.substring(0, fence.start()) : text, file)))
                : List.of();
    }

    private static Pair pair(ProjectFields fields) {
        Map<String, Object> notes = new LinkedHashMap<>();
        Stream.of("source", "datasource", "created_at")
                .filter(fields::has)
                .forEach(key -> notes.put(key, fields.text(key)));
        if (fields.has("tags")) {
            notes.put("tags", fields.texts("tags"));
        }
        return new Pair(fields.required("nl"), fields.required("sql"), notes, fields.place());
    }

    /** Every text is quoted, as Wren reads YAML 1.1, where "no" is a boolean. */
    public static String write(Collection<Pair> pairs) {
        Dump quoted = new Dump(DumpSettings.builder()
                .setDefaultScalarStyle(ScalarStyle.DOUBLE_QUOTED)
                .setSplitLines(false)
                .build());
        Function<Object, String> text =
                value -> quoted.dumpToString(value.toString()).strip();
        StringBuilder yaml = new StringBuilder("version: 1\npairs:" + (pairs.isEmpty() ? " []" : ""));
        for (Pair pair : pairs) {
            yaml.append("\n- nl: ")
                    .append(text.apply(pair.question()))
                    .append("\n  sql: ")
                    .append(text.apply(pair.sql()));
            pair.notes()
                    .forEach((key, value) -> yaml.append("\n  ")
                            .append(key)
                            .append(": ")
                            .append(
                                    value instanceof List<?> items
                                            ? items.stream().map(text).collect(Collectors.joining(", ", "[", "]"))
                                            : text.apply(value)));
        }
        return yaml + "\n";
    }
}

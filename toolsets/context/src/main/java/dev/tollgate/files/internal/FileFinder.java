package dev.tollgate.files.internal;

import dev.tollgate.ToolException;
import dev.tollgate.files.internal.text.LineSource;
import dev.tollgate.files.internal.text.ListPage;
import dev.tollgate.files.internal.tree.FileLocation;
import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.files.internal.tree.FileText;
import dev.tollgate.files.internal.tree.FolderWalk;
import dev.tollgate.files.internal.tree.PathGlob;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.paging.Paging;
import dev.tollgate.internal.text.Encoding;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists files, and searches their text. */
final class FileFinder {
    private static final int MAX_LINE = 4 << 20;
    private static final int SHOWN = 300;

    private final FileRoots roots;
    private final int maxChars;
    private final @Nullable Charset legacy;

    FileFinder(FileRoots roots, int maxChars, @Nullable Charset legacy) {
        this.roots = roots;
        this.maxChars = maxChars;
        this.legacy = legacy;
    }

    Map<String, Object> list(Map<String, Object> arguments, Duration time) throws IOException {
        ListPage page = page(arguments, 200);
        Predicate<FileLocation> wanted = filter(arguments);
        boolean recursive = arguments.get("recursive") instanceof Boolean given
                ? given
                : !Json.string(arguments, "glob").isEmpty();
        FolderWalk walk = new FolderWalk(roots, time);
        walk.run(
                Json.string(arguments, "path"),
                recursive,
                (location, attributes) -> !wanted.test(location)
                        || page.offer(
                                attributes.isDirectory()
                                        ? Json.object("path", location.shown() + "/")
                                        : Json.object(
                                                "path", location.shown(),
                                                "size", attributes.size(),
                                                "modified", FileText.modified(attributes))));
        return walk.annotate(page.answer("entries"));
    }

    Map<String, Object> search(Map<String, Object> arguments, Duration time) throws IOException {
        SearchPattern pattern = new SearchPattern(
                Json.string(arguments, "pattern"),
                Boolean.TRUE.equals(arguments.get("literal")),
                Boolean.TRUE.equals(arguments.get("ignore_case")));
        ListPage page = page(arguments, 100);
        Predicate<FileLocation> wanted = filter(arguments);
        FolderWalk walk = new FolderWalk(roots, time);
        walk.run(
                Json.string(arguments, "path"),
                true,
                (file, attributes) ->
                        !attributes.isRegularFile() || !wanted.test(file) || searchFile(file, pattern, page, walk));
        return walk.annotate(page.answer("matches"));
    }

    private boolean searchFile(FileLocation file, SearchPattern pattern, ListPage page, FolderWalk walk)
            throws IOException {
        Optional<Encoding> encoding = FileText.encoding(file, legacy);
        if (encoding.isEmpty()) {
            return true;
        }
        boolean clipped = false;
        try (LineSource lines = FileText.lines(file, encoding.get())) {
            for (long number = 1; lines.hasNext() && !walk.isLate(); number++) {
                String line = lines.next(0, MAX_LINE);
                if (lines.length() > MAX_LINE && !clipped) {
                    clipped = true;
                    walk.noteIncomplete(file);
                }
                int at = pattern.find(line, walk::isLate);
                if (at >= 0 && !page.offer(match(file, number, line, at))) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Map<String, Object> match(FileLocation file, long number, String line, int at) {
        boolean whole = line.length() <= SHOWN;
        int from = whole ? 0 : Paging.boundary(line, Math.max(0, at - SHOWN / 3));
        return Json.object(
                "path",
                file.shown(),
                "line",
                number,
                "column",
                whole ? null : at + 1,
                "text",
                (from > 0 ? "…" : "") + Texts.cut(line.substring(from), SHOWN));
    }

    private ListPage page(Map<String, Object> arguments, int limit) {
        return new ListPage(Paging.offset(arguments), Paging.number(arguments, "limit", limit, 1, 1000), maxChars);
    }

    /** A glob may start at the top, as the answers' paths do, or at the folder that was asked for. */
    private Predicate<FileLocation> filter(Map<String, Object> arguments) {
        String written = Json.string(arguments, "glob");
        if (written.isEmpty()) {
            return location -> true;
        }
        if (written.length() > PathGlob.MAX_LENGTH) {
            throw ToolException.invalidArguments("glob has at most " + PathGlob.MAX_LENGTH + " characters.");
        }
        PathGlob glob = new PathGlob(List.of(written));
        String path = Json.string(arguments, "path");
        String folder = (roots.isAboveRoots(path) ? "" : roots.locate(path).shown()) + "/";
        return location -> glob.matches(location.shown())
                || (location.shown().startsWith(folder)
                        && glob.matches(location.shown().substring(folder.length())));
    }
}

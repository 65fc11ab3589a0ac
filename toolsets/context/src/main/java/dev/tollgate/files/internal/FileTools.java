package dev.tollgate.files.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.files.internal.text.Excerpt;
import dev.tollgate.files.internal.tree.FileLocation;
import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.files.internal.tree.FileText;
import dev.tollgate.files.internal.tree.FolderWalk;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.paging.Paging;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The {@code files} toolset. */
public final class FileTools implements Toolset {
    private static final String GLOB = "Only paths like *.md, src/**/*.java or *.{yml,yaml}.";
    private static final String ENCODING =
            "The encoding of a file that is not Unicode, such as Shift_JIS. Seldom needed.";
    private static final String OFFSET = "The next_offset of the previous answer.";

    private final FileRoots roots;
    private final boolean writes;
    private final int maxChars;
    private final @Nullable Charset legacy;
    private final @Nullable Path configFolder;
    private final FileFinder finder;
    private final FileEditor editor = new FileEditor();
    private volatile UnaryOperator<String> published = UnaryOperator.identity();

    /** @param configFolder where the config file is, if there is one */
    public FileTools(FilesConfig config, @Nullable Path configFolder) {
        String encoding = config.encoding();
        this.roots = new FileRoots(config.roots(), config.exclusions());
        this.writes = Boolean.TRUE.equals(config.allowWrites());
        this.maxChars = Paging.maxChars(config.maxChars());
        this.legacy = encoding == null ? null : FilesConfig.codePage(encoding).orElseThrow();
        this.configFolder = configFolder;
        this.finder = new FileFinder(roots, maxChars, legacy);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        published = context::publishedName;
        return writes ? List.of(list(), read(), search(), write(), edit()) : List.of(list(), read(), search());
    }

    @Override
    public String instructions(Predicate<String> visible) {
        StringJoiner uses = new StringJoiner("; ");
        BiConsumer<String, String> mention = (tool, use) -> {
            if (visible.test(tool)) {
                uses.add(published.apply(tool) + " " + use);
            }
        };
        mention.accept("list_files", "shows what there is");
        mention.accept("search_files", "finds text, which costs less than reading whole files");
        mention.accept("read_file", "reads a file or a range of its lines");
        if (writes) {
            mention.accept("edit_file", "changes part of a file");
            mention.accept("write_file", "writes a whole one");
        }
        return uses.length() == 0 ? "" : "Shared files: " + uses + ". " + paths();
    }

    @Override
    public List<String> check() throws IOException {
        for (FileLocation top : roots.tops()) {
            if (!Files.isReadable(top.real()) || (writes && !Files.isWritable(top.real()))) {
                throw new IOException("This user may not " + (writes ? "read and write " : "read ") + top.real() + ".");
            }
        }
        return writes && configFolder != null && roots.admits(configFolder.toRealPath())
                ? List.of(
                        "The config's folder is inside a writable root. Unless exclude hides the config, the agent can change its own rules.")
                : List.of();
    }

    private String paths() {
        return roots.names().size() == 1
                ? "Paths are relative to the shared folder."
                : "Paths start with one of: " + String.join(", ", roots.names()) + ".";
    }

    private Tool list() {
        return Tool.builder("list_files")
                .description("Lists shared files, with size and date, and folders, which end in a slash. " + paths())
                .optionalArgument("path", "string", "The folder. Default: the top.")
                .optionalArgument("glob", "string", GLOB)
                .optionalArgument("recursive", "boolean", "Includes subfolders. Default: true with a glob, else false.")
                .optionalArgument("offset", "integer", OFFSET)
                .optionalArgument("limit", "integer", "At most 1000. Default: 200.")
                .readOnly(true)
                .build(explained((arguments, call) -> finder.list(arguments, time(call))));
    }

    private Tool read() {
        return Excerpt.arguments(Tool.builder("read_file")
                        .description(
                                "Reads a shared text file, or a range of its lines. A last line in brackets says how to go on. A binary file gives its metadata.")
                        .argument("path", "string", paths()))
                .optionalArgument("encoding", "string", ENCODING)
                .readOnly(true)
                .build(explained((arguments, call) ->
                        FileText.read(locate(arguments), Excerpt.of(arguments, maxChars), legacy(arguments))));
    }

    private Tool search() {
        return Tool.builder("search_files")
                .description("Finds the lines that match a pattern in the shared text files.")
                .argument("pattern", "string", "A regular expression in RE2 syntax, tried on each line.")
                .optionalArgument("path", "string", "A folder or file. Default: all. " + paths())
                .optionalArgument("glob", "string", GLOB)
                .optionalArgument("literal", "boolean", "Takes the pattern as plain text.")
                .optionalArgument("ignore_case", "boolean", "Default: false.")
                .optionalArgument("offset", "integer", OFFSET)
                .optionalArgument("limit", "integer", "At most 1000. Default: 100.")
                .readOnly(true)
                .build(explained((arguments, call) -> finder.search(arguments, time(call))));
    }

    private Tool write() {
        return Tool.builder("write_file")
                .description("Writes a whole text file, and any missing folders.")
                .argument("path", "string", paths())
                .argument("content", "string", "The file's text.")
                .optionalArgument("overwrite", "boolean", "Must be true to replace a file that exists.")
                .optionalArgument("encoding", "string", ENCODING)
                .idempotent(true)
                .build(explained((arguments, call) -> editor.write(
                        locate(arguments),
                        Json.string(arguments, "content"),
                        Boolean.TRUE.equals(arguments.get("overwrite")),
                        legacy(arguments))));
    }

    private Tool edit() {
        return Tool.builder("edit_file")
                .description("Replaces exact text in a file. The file keeps its encoding and line ends.")
                .argument("path", "string", paths())
                .argument("old_text", "string", "The text to replace. It must occur once, unless replace_all is true.")
                .argument("new_text", "string", "What takes its place.")
                .optionalArgument("replace_all", "boolean", "Replaces every occurrence.")
                .optionalArgument("encoding", "string", ENCODING)
                .build(explained((arguments, call) -> editor.edit(
                        locate(arguments),
                        Json.string(arguments, "old_text"),
                        Json.string(arguments, "new_text"),
                        Boolean.TRUE.equals(arguments.get("replace_all")),
                        legacy(arguments))));
    }

    private FileLocation locate(Map<String, Object> arguments) {
        return roots.locate(Json.string(arguments, "path"));
    }

    private @Nullable Charset legacy(Map<String, Object> arguments) {
        String name = Json.string(arguments, "encoding");
        return name.isEmpty()
                ? legacy
                : FilesConfig.codePage(name)
                        .orElseThrow(() -> ToolException.invalidArguments(FilesConfig.notAnEncoding(name)));
    }

    /** Ends before the call's deadline, so that what was found is still answered. */
    private static Duration time(ToolContext call) {
        return Collections.min(
                List.of(FolderWalk.TIME, call.remaining().multipliedBy(4).dividedBy(5)));
    }

    private static Tool.Handler explained(Tool.Handler handler) {
        return (arguments, call) -> {
            try {
                return handler.handle(arguments, call);
            } catch (IOException e) {
                throw new ToolException(
                        ErrorCode.TOOL_FAILED,
                        "Cannot use \"" + Json.string(arguments, "path") + "\": " + FileText.reason(e),
                        e);
            }
        };
    }
}

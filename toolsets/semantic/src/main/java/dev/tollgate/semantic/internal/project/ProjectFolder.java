package dev.tollgate.semantic.internal.project;

import static java.util.Objects.requireNonNull;

import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * The files of a project at one moment. Two are equal unless a file came, went or changed.
 *
 * @param stamps by path from the root, with {@code /} between its parts
 */
record ProjectFolder(Path root, Map<String, String> stamps) {
    private static final int MAX_FILES = 50_000;
    private static final int MAX_DEPTH = 8;
    private static final long MAX_BYTES = 16 << 20;
    private static final Set<String> PARTS = Set.of("models", "views", "cubes", "knowledge");

    /** @param project a folder, or a manifest by itself */
    static ProjectFolder scan(Path project) {
        Path path = project.toAbsolutePath();
        Map<String, String> stamps = new TreeMap<>();
        try {
            BasicFileAttributes seen = Files.readAttributes(path, BasicFileAttributes.class);
            if (seen.isDirectory()) {
                walk(path, "", 0, stamps);
                return new ProjectFolder(path, stamps);
            }
            if (!path.toString().endsWith(".json")) {
                throw new ProjectException(project.toString(), "this is a file. Name the project's folder.");
            }
            return new ProjectFolder(
                    requireNonNull(path.getParent()), Map.of(path.getFileName().toString(), stamp(seen)));
        } catch (NoSuchFileException e) {
            throw new ProjectException(
                    project.toString(), "there is no such folder. \"tollgate semantic init\" drafts a project.");
        } catch (IOException e) {
            throw new ProjectException(project.toString(), "cannot read " + Texts.sentence(Texts.reason(e)));
        }
    }

    private static void walk(Path folder, String prefix, int depth, Map<String, String> stamps) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                boolean wanted = depth > 0 || PARTS.contains(name) || name.matches(".*\\.(ya?ml|md)|mdl\\.json");
                if (wanted && !name.startsWith(".")) {
                    visit(entry, prefix + name, depth, stamps);
                }
            }
        }
    }

    private static void visit(Path entry, String name, int depth, Map<String, String> stamps) throws IOException {
        if (depth > MAX_DEPTH || stamps.size() >= MAX_FILES) {
            throw new ProjectException(
                    name, "a project may have " + MAX_FILES + " files, at most " + MAX_DEPTH + " folders deep.");
        }
        try {
            BasicFileAttributes seen = Files.readAttributes(entry, BasicFileAttributes.class);
            if (seen.isDirectory()) {
                walk(entry, name + "/", depth + 1, stamps);
            } else if (seen.isRegularFile()) {
                stamps.put(name, stamp(seen));
            }
        } catch (NoSuchFileException e) {
            // A broken link, or an editor's passing file: an error only if the project needs it.
            stamps.put(name, "");
        }
    }

    private static String stamp(BasicFileAttributes seen) {
        return seen.fileKey() + " " + seen.size() + " "
                + seen.lastModifiedTime().to(TimeUnit.NANOSECONDS);
    }

    List<String> matching(String pattern) {
        return stamps.keySet().stream()
                .filter(Pattern.compile(pattern).asMatchPredicate())
                .toList();
    }

    /** The file of this name in the same folder as an entity's {@code metadata.yml}. */
    Optional<String> beside(String file, String name) {
        return Optional.of(file.substring(0, file.lastIndexOf('/') + 1) + name).filter(stamps::containsKey);
    }

    String text(String file) {
        try {
            return TextFiles.read(root.resolve(file), MAX_BYTES);
        } catch (IOException e) {
            throw new ProjectException(file, Texts.reason(e));
        }
    }

    ProjectFields fields(String file) {
        // JSON is YAML, except that it may be indented with tabs.
        return ProjectFields.parse(file.endsWith(".json") ? text(file).replace('\t', ' ') : text(file), file);
    }
}

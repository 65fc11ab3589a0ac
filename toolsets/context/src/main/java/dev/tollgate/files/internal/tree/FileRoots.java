package dev.tollgate.files.internal.tree;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The folders that a caller may reach. Every path from a caller becomes a {@link FileLocation} here or is refused. */
public final class FileRoots {
    /** Where secrets usually are, and where a written file would be run. */
    public static final List<String> USUAL_EXCLUSIONS =
            List.of(".env", ".env.*", ".git", ".ssh", ".aws", ".netrc", ".pgpass", ".tollgate", "*.pem", "*.key");

    private static final int MAX_PATH = 4096;

    private record Root(String name, Path given, Path real) {}

    private final List<Root> roots = new ArrayList<>();
    private final Lazy<PathGlob> excluded;

    /** Paths start inside a single root. With several, they start with a root's name. */
    public FileRoots(List<Path> folders, List<String> exclusions) {
        for (Path folder : folders) {
            Path given = folder.toAbsolutePath().normalize();
            String name = folders.size() == 1 ? "" : Objects.toString(given.getFileName(), "root");
            if (names().contains(name)) {
                throw new ConfigException(
                        "roots",
                        "Two roots are called \"" + name + "\". Put one in a toolset of its own, with a prefix.");
            }
            roots.add(new Root(name, given, realFolder("roots", given)));
        }
        excluded = new Lazy<>(() -> new PathGlob(exclusions));
    }

    public static Path realFolder(String key, Path folder) {
        try {
            if (Files.isDirectory(folder)) {
                return folder.toRealPath();
            }
            throw new ConfigException(key, folder + " is not a folder.");
        } catch (IOException e) {
            throw new ConfigException(key, folder + " cannot be read.", e);
        }
    }

    public List<String> names() {
        return roots.stream().map(Root::name).toList();
    }

    /** Whether the path means the list of several roots, which is no folder itself. */
    public boolean isAboveRoots(String path) {
        return roots.size() > 1 && Set.of("", ".", "./", "/").contains(path);
    }

    public List<FileLocation> tops() {
        return roots.stream()
                .map(root -> new FileLocation(root.name, root.real))
                .toList();
    }

    /** Whether a path with no link in it is inside a root, and excluded by none. */
    public boolean admits(Path real) {
        List<Root> holders =
                roots.stream().filter(root -> real.startsWith(root.real)).toList();
        return !holders.isEmpty() && holders.stream().noneMatch(root -> isExcluded(root.real, real));
    }

    /** Something outside gets one answer whether or not it exists. */
    public FileLocation locate(String written) {
        Path path = parse(written);
        for (Root root : roots) {
            for (Path base : List.of(root.given, root.real)) {
                Path named = path.isAbsolute() ? path : within(root, base, path);
                if (named != null && named.startsWith(base)) {
                    Path real = real(named);
                    if (real == null || isExcluded(base, named) || !admits(real)) {
                        throw refusal(written);
                    }
                    return new FileLocation(join(root.name, slashed(base.relativize(named))), real);
                }
            }
        }
        throw refusal(written);
    }

    static String join(String folder, String name) {
        return folder.isEmpty() || name.isEmpty() ? folder + name : folder + "/" + name;
    }

    private static Path parse(String written) {
        if (written.length() > MAX_PATH) {
            throw ToolException.invalidArguments("A path has at most " + MAX_PATH + " characters.");
        }
        try {
            return Path.of(written.equals("/") ? "" : written).normalize();
        } catch (InvalidPathException e) {
            throw new ToolException(
                    ErrorCode.INVALID_ARGUMENTS, "\"" + Texts.visible(written) + "\" is not a valid path.", e);
        }
    }

    private static @Nullable Path within(Root root, Path base, Path path) {
        if (path.startsWith("..")) {
            return null;
        }
        if (root.name.isEmpty()) {
            return base.resolve(path);
        }
        return path.startsWith(root.name) ? base.resolve(Path.of(root.name).relativize(path)) : null;
    }

    /** Follows the links of the part that exists. A link that leads nowhere gives null. */
    private static @Nullable Path real(Path path) {
        Path existing = path;
        while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = existing.getParent();
        }
        try {
            return existing == null ? null : existing.toRealPath().resolve(existing.relativize(path));
        } catch (IOException e) {
            return null;
        }
    }

    private boolean isExcluded(Path base, Path path) {
        for (Path part = path; part != null && !part.equals(base); part = part.getParent()) {
            if (excluded.get().matches(slashed(base.relativize(part)))) {
                return true;
            }
        }
        return false;
    }

    private static String slashed(Path relative) {
        return relative.toString().replace(File.separatorChar, '/');
    }

    private ToolException refusal(String written) {
        return new ToolException(
                ErrorCode.DENIED,
                "\"" + written + "\" is not available: it leads outside the shared files, or is excluded. "
                        + (roots.size() == 1
                                ? "Use a relative path that stays inside."
                                : "Start a path with one of: " + String.join(", ", names()) + "."));
    }
}

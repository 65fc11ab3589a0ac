package dev.tollgate.files.internal.tree;

import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** One pass over folders, in name order and within a time limit. It enters no linked folder, so it cannot loop. */
public final class FolderWalk {
    public static final Duration TIME = Duration.ofSeconds(20);

    private static final int MAX_NAMED = 20;

    /** Sees each file and folder. */
    @FunctionalInterface
    public interface Visitor {
        /** Returns whether to go on. */
        boolean visit(FileLocation location, BasicFileAttributes attributes) throws IOException;
    }

    private final FileRoots roots;
    private final long deadline;
    private final List<String> incomplete = new ArrayList<>();
    private int incompleteCount;
    private boolean late;

    public FolderWalk(FileRoots roots, Duration time) {
        this.roots = roots;
        this.deadline = System.nanoTime() + time.toNanos();
    }

    /** Visits what is in a folder, or a file itself. */
    public void run(String path, boolean recursive, Visitor visitor) throws IOException {
        if (roots.isAboveRoots(path)) {
            for (FileLocation top : roots.tops()) {
                if (!visit(top, recursive, visitor)) {
                    return;
                }
            }
            return;
        }
        FileLocation start = roots.locate(path);
        BasicFileAttributes attributes = FileText.attributes(start);
        if (attributes.isDirectory()) {
            enter(start, recursive, visitor);
        } else {
            visitor.visit(start, attributes);
        }
    }

    /** Whether the time is up. Once it is, the answer says so. */
    public boolean isLate() {
        late = late
                || System.nanoTime() - deadline >= 0
                || Thread.currentThread().isInterrupted();
        return late;
    }

    public void noteIncomplete(FileLocation location) {
        if (incompleteCount++ < MAX_NAMED) {
            incomplete.add(location.shown());
        }
    }

    /** Adds to an answer what the walk missed. */
    public Map<String, Object> annotate(Map<String, Object> answer) {
        if (incompleteCount > 0) {
            answer.put("not_fully_read", Json.object("count", incompleteCount, "paths", incomplete));
        }
        if (late) {
            answer.put("truncated", true);
            answer.put("hint", "Time ran out before every file was seen. Narrow the path or the glob.");
        }
        return answer;
    }

    private boolean enter(FileLocation folder, boolean recursive, Visitor visitor) {
        List<Path> children = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder.real())) {
            entries.forEach(children::add);
        } catch (IOException | DirectoryIteratorException e) {
            noteIncomplete(folder);
        }
        Collections.sort(children);
        for (Path child : children) {
            FileLocation location =
                    new FileLocation(FileRoots.join(folder.shown(), String.valueOf(child.getFileName())), child);
            if (isLate() || (roots.admits(child) && !visit(location, recursive, visitor))) {
                return false;
            }
        }
        return true;
    }

    private boolean visit(FileLocation location, boolean recursive, Visitor visitor) {
        try {
            BasicFileAttributes attributes =
                    Files.readAttributes(location.real(), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (attributes.isSymbolicLink()) {
                Path target = Files.exists(location.real()) ? location.real().toRealPath() : null;
                return target == null
                        || !roots.admits(target)
                        || visit(new FileLocation(location.shown(), target), false, visitor);
            }
            return visitor.visit(location, attributes)
                    && (!recursive || !attributes.isDirectory() || enter(location, true, visitor));
        } catch (IOException e) {
            noteIncomplete(location);
            return true;
        }
    }
}

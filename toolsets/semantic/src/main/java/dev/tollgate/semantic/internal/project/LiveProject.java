package dev.tollgate.semantic.internal.project;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A project as its files are now. While they are broken there is no project, since the edit may have been meant to
 * hide something. Thread-safe.
 */
public final class LiveProject {
    /** Looking for edits may take one part in this many of the time, which only a large project notices. */
    private static final int SHARE = 20;

    private static final long LONGEST_PAUSE = TimeUnit.SECONDS.toNanos(1);

    private final Path path;
    private @Nullable ProjectFolder folder;
    private @Nullable Project project;
    private @Nullable ProjectException problem;
    private long nextLook = System.nanoTime();

    public LiveProject(Path path) {
        this.path = path;
    }

    /** @throws ProjectException if the files are not a usable project */
    public synchronized Project current() {
        long start = System.nanoTime();
        if (start - nextLook >= 0) {
            look(start);
        }
        if (project == null) {
            throw requireNonNull(problem);
        }
        return project;
    }

    private void look(long start) {
        ProjectFolder before = folder;
        Project known = project;
        folder = null;
        project = null;
        try {
            ProjectFolder now = ProjectFolder.scan(path);
            long pause = Math.min(LONGEST_PAUSE, SHARE * (System.nanoTime() - start));
            // Stamped before it is read, so that an edit made meanwhile is found the next time.
            project = known != null && now.equals(before) ? known : ProjectReader.read(now);
            folder = now;
            nextLook = start + pause;
        } catch (ProjectException e) {
            problem = e;
        }
    }
}

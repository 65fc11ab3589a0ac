package dev.tollgate.python.internal.engine;

import dev.tollgate.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Builds a bubblewrap command: new namespaces, no network, no capabilities, and only the files that are named. */
final class Bubblewrap {
    private static final List<String> SYSTEM_LIBRARIES =
            List.of("/usr/lib", "/usr/lib64", "/lib", "/lib64", "/etc/ld.so.cache");

    private final List<String> command = new ArrayList<>();
    private final List<Path> bound = new ArrayList<>();

    /** @param scratchBytes the size of {@code /tmp}, the only folder that can be written */
    Bubblewrap(Path program, long scratchBytes) {
        add(program.toString(), "--unshare-all", "--unshare-user", "--die-with-parent", "--new-session");
        add("--cap-drop", "ALL", "--uid", "65534", "--gid", "65534", "--hostname", "sandbox");
        add("--size", Long.toString(scratchBytes), "--tmpfs", "/tmp", "--chdir", "/tmp");
        for (String device : List.of("/dev/null", "/dev/random", "/dev/urandom")) {
            add("--dev-bind", device, device);
        }
        SYSTEM_LIBRARIES.forEach(path -> expose(Path.of(path)));
    }

    static Optional<Path> find() {
        return HostPrograms.find("bwrap").stream().findFirst();
    }

    Bubblewrap add(String... arguments) {
        command.addAll(List.of(arguments));
        return this;
    }

    /** Shows a file or folder, if it exists, read-only and at its own path. */
    Bubblewrap expose(Path path) {
        if (Files.exists(path) && bound.stream().noneMatch(path::startsWith)) {
            bound.add(path);
            mount(path, path.toString());
        }
        return this;
    }

    /** Shows a program, and none of the others in its folder. A virtual environment's Python is a link, and must stay one. */
    void exposeProgram(Path program) {
        try {
            Path real = program.toRealPath();
            expose(real);
            if (bound.stream().noneMatch(program::startsWith)) {
                add("--symlink", real.toString(), program.toString());
            }
        } catch (IOException e) {
            throw new ConfigException("interpreter", program + " cannot be read.", e);
        }
    }

    Bubblewrap mount(Path path, String guestPath) {
        return add("--ro-bind", path.toString(), guestPath);
    }

    ProcessBuilder run(List<String> program) {
        List<String> whole = new ArrayList<>(command);
        whole.addAll(List.of("--remount-ro", "/", "--"));
        whole.addAll(program);
        return HostPrograms.withoutEnvironment(whole);
    }
}

package dev.tollgate.isolation.internal;

import dev.tollgate.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Builds a bubblewrap command: new namespaces, no network, no capabilities, and only the files that are named. */
public final class Bubblewrap {
    private static final List<String> SYSTEM_LIBRARIES =
            List.of("/usr/lib", "/usr/lib64", "/lib", "/lib64", "/etc/ld.so.cache");

    private final List<String> command = new ArrayList<>();
    private final List<Path> bound = new ArrayList<>();

    /** Where {@link #sizedFolder} mounts. Every Linux has this folder, and no sandbox needs what it hides. */
    public static final String SIZED_FOLDER = "/sys";

    /** A sandbox in which nothing can be written. */
    public Bubblewrap(Path program) {
        add(program.toString(), "--unshare-all", "--unshare-user", "--die-with-parent", "--new-session");
        add("--cap-drop", "ALL", "--uid", "65534", "--gid", "65534", "--hostname", "sandbox");
        for (String device : List.of("/dev/null", "/dev/random", "/dev/urandom")) {
            add("--dev-bind", device, device);
        }
        SYSTEM_LIBRARIES.forEach(path -> expose(Path.of(path)));
    }

    /** @param scratchBytes the size of {@code /tmp}, the only folder that can be written */
    public Bubblewrap(Path program, long scratchBytes) {
        this(program);
        ProcessBuilder help = HostPrograms.withoutEnvironment(List.of(program.toString(), "--help"));
        if (HostPrograms.run(help, Duration.ofSeconds(10)).output().contains("--size ")) {
            command.addAll(List.of("--size", Long.toString(scratchBytes), "--tmpfs", "/tmp"));
        } else {
            // Before 0.7, bubblewrap cannot size a tmpfs itself.
            command.addAll(0, sizedFolder(program, "size=" + scratchBytes, "--die-with-parent"));
            command.addAll(List.of("--bind", SIZED_FOLDER, "/tmp"));
        }
        command.addAll(List.of("--chdir", "/tmp"));
    }

    /**
     * The start of a command that runs its remaining arguments with a private tmpfs at {@link #SIZED_FOLDER}. This
     * confines nothing: only a sandbox's own set-up may follow.
     */
    public static List<String> sizedFolder(Path program, String mountOptions, String... flags) {
        List<String> start = new ArrayList<>(List.of(program.toString()));
        start.addAll(List.of(flags));
        start.addAll(List.of("--unshare-user", "--uid", "0", "--gid", "0", "--cap-add", "ALL", "--dev-bind", "/", "/"));
        start.addAll(List.of("--", "/bin/sh", "-c", SandboxResources.read(Bubblewrap.class, "sized-folder.sh")));
        start.addAll(List.of("sh", mountOptions, SIZED_FOLDER));
        return start;
    }

    /** What to do about a sandbox that did not start. */
    public static String remedy() {
        return remedy(
                Path.of("/proc/sys/kernel/apparmor_restrict_unprivileged_userns"),
                find().orElse(Path.of("/usr/bin/bwrap")));
    }

    static String remedy(Path appArmorSwitch, Path program) {
        if (isOn(appArmorSwitch)) {
            return "AppArmor restricts user namespaces on this machine. To allow them to bubblewrap, write"
                    + " \"abi <abi/4.0>, profile bwrap " + program + " flags=(unconfined) { userns, }\""
                    + " to /etc/apparmor.d/bwrap, and run: sudo apparmor_parser -r /etc/apparmor.d/bwrap";
        }
        return "It needs bubblewrap 0.6 or newer and unprivileged user namespaces, which containers often forbid.";
    }

    private static boolean isOn(Path kernelSwitch) {
        try (InputStream in = Files.newInputStream(kernelSwitch)) {
            return in.read() == '1';
        } catch (IOException e) {
            return false;
        }
    }

    public static Optional<Path> find() {
        return HostPrograms.find("bwrap").stream().findFirst();
    }

    public Bubblewrap add(String... arguments) {
        command.addAll(List.of(arguments));
        return this;
    }

    /** Shows a file or folder, if it exists, read-only and at its own path. */
    public Bubblewrap expose(Path path) {
        if (Files.exists(path) && bound.stream().noneMatch(path::startsWith)) {
            bound.add(path);
            mount(path, path.toString());
        }
        return this;
    }

    /** Shows a program, and none of the others in its folder. A virtual environment's Python is a link, and must stay one. */
    public void exposeProgram(Path program) {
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

    public Bubblewrap mount(Path path, String guestPath) {
        return add("--ro-bind", path.toString(), guestPath);
    }

    public ProcessBuilder run(List<String> program) {
        return HostPrograms.withoutEnvironment(arguments(program));
    }

    public List<String> arguments(List<String> program) {
        List<String> whole = new ArrayList<>(command);
        whole.addAll(List.of("--remount-ro", "/", "--"));
        whole.addAll(program);
        return whole;
    }
}

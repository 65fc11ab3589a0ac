package dev.tollgate.shell.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ConfigException;
import dev.tollgate.isolation.internal.Bubblewrap;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.isolation.internal.SandboxResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The host's programs in bubblewrap. Each call has new namespaces, so its processes all end with the first. */
final class BubblewrapShell implements ShellIsolation {
    private static final String HELD = Bubblewrap.SIZED_FOLDER;
    private static final List<String> PROGRAMS =
            List.of("/usr/bin", "/bin", "/usr/libexec", "/usr/share", "/usr/include", "/etc/alternatives");
    private static final Map<String, String> ENVIRONMENT =
            Map.of("PATH", "/usr/bin:/bin", "HOME", "/work", "USER", "sandbox", "LANG", "C.UTF-8");
    private static final Pattern OWN_MEMORY = Pattern.compile("Rss(?:Anon|Shmem):\\s+(\\d+) kB");
    private static final Pattern KERNEL = Pattern.compile("(\\d+)\\.(\\d+)");

    private final ShellLimits limits;
    private final Path bubblewrap;
    private final String nsenter;
    private final List<String> asUser;
    private final String filter;
    private final List<String> sandbox;

    BubblewrapShell(Optional<Path> found, Map<String, Path> mounts, ShellLimits limits) {
        this.limits = limits;
        bubblewrap = found.orElseThrow(
                () -> new ConfigException("The shell needs Linux and bubblewrap, and there is no bwrap on the PATH."
                        + " Install it (apt install bubblewrap), or set image and install podman or Docker."));
        nsenter = utility("nsenter");
        asUser = isRoot() ? List.of("/bin/sh", "-c", script("leave-root.sh"), "sh", utility("setpriv")) : List.of();
        filter = ShellCallFilter.escaped();
        sandbox = walls(mounts).arguments(limited());
    }

    @Override
    public ProcessBuilder holder(String name) {
        List<String> command = new ArrayList<>(asUser);
        command.addAll(Bubblewrap.sizedFolder(
                bubblewrap, "size=" + limits.disk().bytes() + ",nr_inodes=" + ShellLimits.FILES));
        command.addAll(List.of("/bin/sh", "-c", script("hold-folder.sh"), "sh", HELD, filter));
        return HostPrograms.withoutEnvironment(command);
    }

    @Override
    public ProcessBuilder call(FolderHolder holder, List<String> arguments) {
        List<String> command = new ArrayList<>(asUser);
        command.addAll(List.of(nsenter, "--target", holder.pid(), "--user", "--mount", "--preserve-credentials", "--"));
        command.addAll(List.of("/bin/sh", "-c", "exec \"$@\" 3<\"$0\"", HELD + "/filter"));
        command.addAll(sandbox);
        command.addAll(arguments);
        return HostPrograms.withoutEnvironment(command);
    }

    @Override
    public void prepare(FolderHolder holder) {
        holder.prepareSpare(call(holder, RUN));
    }

    @Override
    public boolean endAll(FolderHolder holder, Process call) throws InterruptedException {
        if (call.isAlive()) {
            // Left alive, bubblewrap ends only once its namespace is empty. The repeats catch one that is still
            // starting.
            for (int i = 0; i < 100 && call.isAlive(); i++) {
                call.children().forEach(ProcessHandle::destroyForcibly);
                call.waitFor(100, TimeUnit.MILLISECONDS);
            }
        }
        return !call.isAlive();
    }

    @Override
    public boolean exceedsMemory(Process call) {
        return call.descendants().mapToLong(BubblewrapShell::ownMemory).sum()
                > limits.memory().bytes();
    }

    @Override
    public String remedy() {
        return Bubblewrap.remedy()
                + (asUser.isEmpty()
                        ? ""
                        : "\nAs the server is root, commands run as user 65534, who must be able to read mounts.")
                + "\nOr set image, to run commands in a container.";
    }

    private Bubblewrap walls(Map<String, Path> mounts) {
        Bubblewrap walls =
                new Bubblewrap(bubblewrap).add("--as-pid-1", "--seccomp", "3", "--proc", "/proc", "--clearenv");
        PROGRAMS.forEach(path -> walls.expose(Path.of(path)));
        walls.add("--dev-bind", "/dev/zero", "/dev/zero", "--symlink", "/proc/self/fd", "/dev/fd");
        List<String> streams = List.of("stdin", "stdout", "stderr");
        streams.forEach(stream -> walls.add("--symlink", "fd/" + streams.indexOf(stream), "/dev/" + stream));
        walls.add(
                "--bind",
                HELD + "/work",
                "/work",
                "--bind",
                HELD + "/tmp",
                "/tmp",
                "--bind",
                HELD + "/shm",
                "/dev/shm");
        List.of("passwd", "group", "hosts").forEach(file -> walls.mount(Path.of(HELD, file), "/etc/" + file));
        mounts.forEach((guest, host) -> walls.mount(host, guest));
        ENVIRONMENT.forEach((name, value) -> walls.add("--setenv", name, value));
        return walls.add("--chdir", "/work");
    }

    private List<String> limited() {
        List<String> command = new ArrayList<>(
                List.of("prlimit", "--core=0", "--data=" + limits.memory().bytes()));
        // Older kernels count all of the user's processes on the host.
        Matcher kernel = KERNEL.matcher(System.getProperty("os.version"));
        if (!kernel.lookingAt()
                || Integer.parseInt(kernel.group(1)) * 1000 + Integer.parseInt(kernel.group(2)) >= 5014) {
            command.add("--nproc=" + limits.processes());
        }
        command.addAll(List.of("--nofile=" + ShellLimits.OPEN_FILES, "--", "/bin/sh", "-c", CALL_SCRIPT, "sh"));
        return command;
    }

    private static long ownMemory(ProcessHandle process) {
        try {
            String status = new String(Files.readAllBytes(Path.of("/proc/" + process.pid() + "/status")), UTF_8);
            return OWN_MEMORY
                    .matcher(status)
                    .results()
                    .mapToLong(line -> Long.parseLong(line.group(1)) * 1024)
                    .sum();
        } catch (IOException e) {
            return 0; // It ended meanwhile.
        }
    }

    private static boolean isRoot() {
        try {
            return Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .anyMatch(line -> line.startsWith("Uid:\t0\t"));
        } catch (IOException e) {
            throw new ConfigException(
                    "The shell needs Linux with /proc. Elsewhere, set image and install podman or Docker.");
        }
    }

    private static String utility(String name) {
        return HostPrograms.find(name).stream()
                .findFirst()
                .orElseThrow(() -> new ConfigException(
                        "The shell needs " + name + ", which is not on the PATH. Install it (apt install util-linux)."))
                .toString();
    }

    private static String script(String name) {
        return SandboxResources.read(BubblewrapShell.class, name);
    }
}

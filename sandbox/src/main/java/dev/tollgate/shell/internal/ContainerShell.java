package dev.tollgate.shell.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.isolation.internal.SandboxResources;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A podman or Docker container for each run. Its first process is root with one capability: to end the commands. */
final class ContainerShell implements ShellIsolation {
    private final Path runtime;
    private final String image;
    private final Map<String, Path> mounts;
    private final ShellLimits limits;

    ContainerShell(@Nullable String chosen, String image, Map<String, Path> mounts, ShellLimits limits) {
        List<String> names = chosen == null ? List.of("podman", "docker") : List.of(chosen);
        this.runtime = names.stream()
                .flatMap(name -> HostPrograms.find(name).stream())
                .findFirst()
                .orElseThrow(() -> new ConfigException(
                        "image",
                        "image needs " + String.join(" or ", names)
                                + " on the PATH. Install it (apt install podman), or remove image to use bubblewrap."));
        this.image = image;
        this.mounts = mounts;
        this.limits = limits;
        for (Path folder : mounts.values()) {
            if (folder.toString().contains(":")) {
                throw new ConfigException(
                        "mounts", "A container cannot mount " + folder + ", as its path has a colon. Rename it.");
            }
        }
    }

    @Override
    public ProcessBuilder holder(String name) {
        long disk = limits.disk().bytes();
        // The kernel counts the files of both folders as the container's memory.
        long memory = limits.memory().bytes() + 2 * disk;
        List<String> command =
                new ArrayList<>(List.of("run", "--rm", "--interactive", "--name=" + name, "--pull=never"));
        command.addAll(List.of(
                "--network=none", "--hostname=sandbox", "--read-only", "--log-driver=none", "--no-healthcheck"));
        command.addAll(List.of("--user=0:0", "--cap-drop=ALL", "--cap-add=KILL", "--security-opt=no-new-privileges"));
        command.addAll(List.of("--memory=" + memory, "--memory-swap=" + memory, "--pids-limit=" + limits.processes()));
        command.addAll(List.of("--ulimit=core=0:0", "--ulimit=nproc=2048:2048"));
        command.add("--ulimit=nofile=" + ShellLimits.OPEN_FILES + ":" + ShellLimits.OPEN_FILES);
        for (String folder : List.of("/work", "/tmp")) {
            command.add("--tmpfs=" + folder + ":rw,exec,nosuid,nodev,mode=1777,size=" + disk);
        }
        // Both runtimes would pass on the host's proxies, whose URLs may hold passwords.
        if (runtime.endsWith("podman")) {
            command.addAll(
                    List.of("--http-proxy=false", "--read-only-tmpfs=false", "--image-volume=ignore", "--no-hosts"));
        } else {
            for (String proxy : List.of("http_proxy", "https_proxy", "ftp_proxy", "all_proxy", "no_proxy")) {
                command.addAll(List.of("--env=" + proxy + "=", "--env=" + proxy.toUpperCase(Locale.ROOT) + "="));
            }
        }
        mounts.forEach((guest, host) -> command.add("--volume=" + host + ":" + guest + ":ro"));
        command.addAll(List.of(
                "--entrypoint=/bin/sh", image, "-c", SandboxResources.read(ContainerShell.class, "hold-container.sh")));
        return client(command);
    }

    @Override
    public ProcessBuilder call(FolderHolder holder, List<String> arguments) {
        List<String> command =
                new ArrayList<>(List.of("exec", "--interactive", "--user=65534:65534", "--workdir=/work"));
        command.addAll(
                List.of("--env=HOME=/work", "--env=LANG=C.UTF-8", holder.name(), "/bin/sh", "-c", CALL_SCRIPT, "sh"));
        if (runtime.endsWith("podman")) {
            // Or Ctrl-P and Ctrl-Q in a file's content would detach the client.
            command.add(1, "--detach-keys=");
        }
        command.addAll(arguments);
        return client(command);
    }

    @Override
    public boolean endAll(FolderHolder holder, Process call) throws InterruptedException {
        // The repeats catch a command that the runtime had not started yet.
        for (int i = 0; i < 50; i++) {
            boolean ended = !call.isAlive();
            if (!holder.prompt("swept")) {
                return false;
            }
            if (ended) {
                return true;
            }
            call.waitFor(200, TimeUnit.MILLISECONDS);
        }
        return false;
    }

    @Override
    public boolean exceedsMemory(Process call) {
        return false;
    }

    @Override
    public String remedy() {
        return "Tollgate fetches no image: run \"" + runtime.getFileName() + " pull " + image + "\" first."
                + " The image needs /bin/sh, cat, head, tail, wc, mkdir and sleep, and user 65534 must be able to read mounts.";
    }

    /** The client needs the server's environment to find its storage or its daemon. The container gets none of it. */
    private ProcessBuilder client(List<String> arguments) {
        ProcessBuilder client = HostPrograms.withoutEnvironment(
                Stream.concat(Stream.of(runtime.toString()), arguments.stream()).toList());
        client.environment().putAll(System.getenv());
        return client;
    }
}

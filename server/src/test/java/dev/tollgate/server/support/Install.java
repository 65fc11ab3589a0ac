package dev.tollgate.server.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.home.Home;
import dev.tollgate.testkit.Eventually;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** A home and a working folder, in which the real command line runs as a subprocess. */
public final class Install implements AutoCloseable {
    public record Outcome(int status, String out, String err) {}

    /** A running server, and the file that its standard error goes to. */
    public record Server(Process process, Path errors) {
        public String log() throws IOException {
            return Files.readString(errors);
        }

        public void awaitLog(String text, int times) throws Exception {
            Eventually.holds("\"" + text + "\" in the log", () -> {
                boolean alive = process.isAlive();
                boolean found = log().split(Pattern.quote(text), -1).length > times;
                assertThat(found || alive).as(log()).isTrue();
                return found;
            });
        }

        public URI endpoint() throws Exception {
            awaitLog("Serving MCP at", 1);
            return URI.create(Pattern.compile("Serving MCP at ([^\\s\"]+)")
                    .matcher(log())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1));
        }

        public void signal(String name) throws Exception {
            assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                            .start()
                            .waitFor())
                    .isZero();
        }
    }

    public final Path folder;
    public final Path home;
    public final Map<String, String> environment = new HashMap<>();
    public final List<String> jvm = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    public final List<String> wrapper = new ArrayList<>();
    private final List<Process> started = new CopyOnWriteArrayList<>();

    public Install(Path folder) throws IOException {
        this.folder = folder;
        this.home = Files.createDirectories(folder.resolve("home"));
        // Python's caches take seconds to make, so all tests share them.
        Files.createSymbolicLink(home.resolve("cache"), Home.fromEnvironment().folder("cache"));
    }

    /** Replaces the home's config in one step. */
    public void config(String yaml) throws IOException {
        Files.move(
                Files.writeString(home.resolve("draft"), yaml),
                home.resolve("tollgate.yaml"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    public void probeConfig(String yaml) throws IOException {
        config("toolsets: {probe: {type: probe}}\n" + yaml);
    }

    public Server start(String... arguments) throws IOException {
        return startJava(System.getProperty("java.class.path"), "dev.tollgate.server.internal.cli.Main", arguments);
    }

    public Server startJava(String classpath, String main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvm);
        command.addAll(List.of("-cp", classpath, main));
        command.addAll(List.of(arguments));
        Path errors = Files.createTempFile(folder, "errors", ".log");
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectError(errors.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("TOLLGATE_"));
        builder.environment().put("TOLLGATE_HOME", home.toString());
        builder.environment().putAll(environment);
        Process process = builder.start();
        started.add(process);
        return new Server(process, errors);
    }

    public Outcome run(String... arguments) throws IOException, InterruptedException {
        Server command = start(arguments);
        command.process().getOutputStream().close();
        String out = new String(command.process().getInputStream().readAllBytes(), UTF_8);
        return new Outcome(command.process().waitFor(), out, command.log());
    }

    /** The output of a command that must succeed. */
    public String out(String... arguments) throws IOException, InterruptedException {
        Outcome outcome = run(arguments);
        assertThat(outcome.status()).as(outcome.toString()).isZero();
        return outcome.out();
    }

    @Override
    public void close() throws IOException {
        started.forEach(process -> process.descendants().forEach(ProcessHandle::destroyForcibly));
        started.forEach(process -> process.destroyForcibly().onExit().join());
        Files.delete(home.resolve("cache"));
    }
}

package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Secrets;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.server.internal.config.ConfigSources;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.example.SampleShop;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.log.MaskingStream;
import dev.tollgate.server.internal.log.StderrLog;
import dev.tollgate.server.internal.site.HttpSite;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * Does what servers do, on the sample shop, so that the JVM can record the classes and profiles for the launcher's
 * start-up cache. Its argument is that cache's folder, and it touches nothing else of the user's.
 */
final class StartupTraining {
    private static final int ROUNDS = 1500;

    /** Code that only a real database or client would reach is loaded by name. */
    private static final Pattern PRELOADED = Pattern.compile(
            "(dev/tollgate/(?!python/internal/graalpy)|org/postgresql/(core|jdbc|util|hostchooser|plugin|shaded)|com/zaxxer/hikari/(pool|util)).*\\.class");

    private StartupTraining() {}

    public static void main(String[] arguments) throws Exception {
        StderrLog.install();
        SqliteLibrary.unpack(Path.of(arguments[0]));
        Path temporary = Files.createTempDirectory("tollgate-training");
        try (SampleShop shop = new SampleShop(List.of(), new Home(temporary))) {
            Path config = Files.writeString(
                    shop.folder().resolve("training.yaml"), Resources.text(StartupTraining.class, "training.yaml"));
            Home home = new Home(shop.folder());
            Terminal nowhere =
                    new Terminal(new MaskingStream(OutputStream.nullOutputStream(), new Secrets()), new Secrets());
            System.setIn(new ByteArrayInputStream(session().getBytes(UTF_8)));
            for (List<String> command : List.of(
                    List.of("stdio"), List.of("tools"), List.of("receipts", "list"), List.of("call", "balance"))) {
                Main.run(
                        nowhere,
                        home,
                        Stream.concat(command.stream(), Stream.of("--config", config.toString()))
                                .toArray(String[]::new));
            }
            Main.run(
                    nowhere,
                    home,
                    "tools",
                    "--db",
                    "postgres://nobody@localhost/none",
                    "--config",
                    Files.writeString(config.resolveSibling("empty.yaml"), "{}").toString());
            overHttp(new ServerConfig(
                    new ConfigSources(List.of(config), List.of(), List.of(), Map.of(), shop.folder(), home),
                    new Secrets()));
            preload();
        } finally {
            Files.deleteIfExists(temporary.resolve("cache"));
            Files.delete(temporary);
        }
        System.exit(0);
    }

    /** Each line of the resource is sent once, or in every round if it has the round's number in it. */
    private static String session() {
        List<String> lines =
                Resources.text(StartupTraining.class, "training.jsonl").lines().toList();
        return IntStream.range(0, ROUNDS)
                .boxed()
                .flatMap(round -> lines.stream()
                        .filter(line -> round == 0 || line.contains("#"))
                        .map(line -> line.replace("#", round.toString())))
                .collect(Collectors.joining("\n"));
    }

    private static void overHttp(ServerConfig config) throws IOException {
        HttpSettings settings = config.http();
        settings.port = 0;
        settings.stateless = true;
        try (Gate gate = config.gate();
                HttpSite site = HttpSite.serve(gate, settings, config.limits())) {
            for (String message : session().lines().limit(300).toList()) {
                try (Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(), site.address("/").getPort())) {
                    socket.getOutputStream()
                            .write(
                                    ("POST /mcp HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: "
                                                    + message.length() + "\r\n\r\n" + message)
                                            .getBytes(UTF_8));
                    socket.getInputStream().readAllBytes();
                }
            }
        }
    }

    private static void preload() throws IOException {
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            try (JarFile jar = new JarFile(entry)) {
                jar.stream()
                        .map(JarEntry::getName)
                        .filter(PRELOADED.asMatchPredicate())
                        .forEach(StartupTraining::load);
            }
        }
    }

    private static void load(String file) {
        try {
            Class.forName(
                    file.replace('/', '.').replaceFirst("\\.class$", ""),
                    false,
                    StartupTraining.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            LoggerFactory.getLogger(StartupTraining.class).debug("{} needs an optional library", file, e);
        }
    }
}

package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.gate.Operator;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.server.internal.config.ConfigSources;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.log.StderrLog;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The flags that every command takes, before or after its name. */
@Command(
        name = "tollgate",
        description = "An MCP server for Java services, SQL and Python, behind one gate.",
        synopsisSubcommandLabel = "COMMAND",
        scope = ScopeType.LOCAL,
        sortOptions = false,
        usageHelpWidth = 110,
        abbreviateSynopsis = true)
final class RootCommand implements Callable<Integer> {
    final Terminal terminal;

    /** Off for a command that says so itself. */
    boolean logsOverlookedConfig = true;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "A config file; several overlay in order.")
    void addConfig(@Nullable Path file) {
        Optional.ofNullable(file).ifPresent(files::add);
    }

    @Option(
            names = "--db",
            paramLabel = "URL_OR_FILE",
            scope = ScopeType.INHERIT,
            description = "Adds a SQL toolset for a database, data file or folder.")
    void addDatabase(@Nullable String url) {
        Optional.ofNullable(url).ifPresent(databases::add);
    }

    @Option(
            names = {"--deps", "--dependencies"},
            paramLabel = "A,B",
            scope = ScopeType.INHERIT,
            description = "Python packages for scripts.")
    String deps = "";

    @Option(
            names = "--port",
            paramLabel = "PORT",
            scope = ScopeType.INHERIT,
            description = "The HTTP port. Default: 3001.")
    @Nullable
    Integer port;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            scope = ScopeType.INHERIT,
            description = "The address to listen on. Default: 127.0.0.1.")
    @Nullable
    String host;

    @Option(
            names = "--run",
            paramLabel = "ID",
            scope = ScopeType.INHERIT,
            description = "The run of calls that name none.")
    @Nullable
    String run;

    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Logs each call, and the causes of errors.")
    void verbose(boolean on) {
        if (on) {
            System.setProperty(StderrLog.VERBOSE, "true");
        }
    }

    @Option(
            names = "--disable-networking",
            scope = ScopeType.INHERIT,
            description = "Accepted; scripts never have a network.")
    boolean disableNetworking;

    @Option(names = "--version", versionHelp = true, scope = ScopeType.INHERIT, description = "Prints the version.")
    boolean version;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Prints this help.")
    boolean help;

    private final Home home;
    private final List<Path> files = new ArrayList<>();
    private final List<String> databases = new ArrayList<>();
    private final Lazy<ServerConfig> config = new Lazy<>(this::load);

    RootCommand(Terminal terminal, Home home) {
        this.terminal = terminal;
        this.home = home;
    }

    /**
     * Reads the command lines that clients launch, such as {@code stdio --config FILE}, and returns false for any other.
     * It spares them picocli, whose classes are too old for the JVM's start-up cache.
     */
    boolean readsAsStdio(String... arguments) {
        int commands = 0;
        for (Iterator<String> words = List.of(arguments).iterator(); words.hasNext(); ) {
            String word = words.next();
            String value = word.equals("stdio") || !words.hasNext() ? "-" : words.next();
            switch (value.startsWith("-") && !word.equals("stdio") ? "" : word) {
                case "stdio" -> commands++;
                case "--config" -> addConfig(Path.of(value));
                case "--db" -> addDatabase(value);
                case "--deps" -> deps = value;
                case "--run" -> run = value;
                default -> {
                    return false;
                }
            }
        }
        return commands == 1;
    }

    @Override
    public Integer call() {
        CommandLineParser.commandLine(this).usage(new PrintWriter(System.err, true, UTF_8));
        return 2;
    }

    /** Commas part packages, but not a package's extras or its version bounds. */
    List<String> deps() {
        return Pattern.compile(",(?![^\\[]*])(?!\\s*[<>=!~])")
                .splitAsStream(deps)
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    ConfigSources sources() {
        return new ConfigSources(
                files, databases, deps(), System.getenv(), Path.of("").toAbsolutePath(), home);
    }

    ServerConfig config() {
        return config.get();
    }

    private ServerConfig load() {
        ServerConfig loaded = new ServerConfig(sources(), terminal.secrets());
        System.setProperty(StderrLog.JSON, String.valueOf(loaded.logsJson()));
        if (logsOverlookedConfig) {
            loaded.sources()
                    .overlooked()
                    .ifPresent(
                            text -> LoggerFactory.getLogger(RootCommand.class).warn("{}", text));
        }
        return loaded;
    }

    @Nullable
    String checkedRun() {
        return run == null ? null : RunNames.checked(run);
    }

    /** Does something with the store, which is closed afterwards. */
    void operate(Consumer<Operator> action) {
        try (Operator operator = config().operator()) {
            action.accept(operator);
        }
    }
}

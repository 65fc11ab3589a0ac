package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.engine.Records;
import dev.tollgate.internal.run.Runs;
import dev.tollgate.internal.store.Home;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.server.internal.config.Config;
import dev.tollgate.server.internal.config.Sources;
import dev.tollgate.server.internal.log.StderrLog;
import dev.tollgate.server.internal.mcp.Version;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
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

    private final List<Path> files = new ArrayList<>();
    private final List<String> databases = new ArrayList<>();
    private final Lazy<Config> config = new Lazy<>(this::load);

    RootCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Reading a command's annotations takes time, so only those that the arguments may name are added. */
    CommandLine commandLine(String... arguments) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("stdio", () -> new StdioCommand(this));
        commands.put("streamable-http", () -> new HttpCommand.WithSessions(this));
        commands.put("streamable-http-stateless", () -> new HttpCommand.Stateless(this));
        commands.put("example", () -> new ExampleCommand(this));
        commands.put("init", () -> new InitCommand(this));
        commands.put("check", () -> new CheckCommand(this));
        commands.put("tools", () -> new ToolCommands.ListTools(this));
        commands.put("call", () -> new ToolCommands.Call(this));
        commands.put("policy", () -> new ToolCommands.Policy(this));
        commands.put("console", () -> new HttpCommand.ConsoleOnly(this));
        commands.put("approvals", () -> new ApprovalsCommand(this));
        commands.put("budgets", () -> new BudgetsCommand(this));
        commands.put("receipts", () -> new ReceiptsCommand(this));
        commands.put("runs", () -> new RunsCommand(this));
        commands.put("keys", () -> new SetupCommands.KeysCommand(this));
        commands.put("schema", () -> new SetupCommands.Schema(this));
        commands.put("completion", () -> new SetupCommands.Completion(this));
        List<String> given = List.of(arguments);
        boolean all =
                Collections.disjoint(given, commands.keySet()) || given.contains("--help") || given.contains("-h");
        CommandLine line = new CommandLine(this);
        commands.forEach((name, command) -> {
            if (all || given.contains(name)) {
                line.addSubcommand(name, command.get());
            }
        });
        setVersion(line);
        return line.setOverwrittenOptionsAllowed(true)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(110);
    }

    private static void setVersion(CommandLine line) {
        line.getCommandSpec().version("tollgate " + Version.CURRENT);
        line.getSubcommands().values().forEach(RootCommand::setVersion);
    }

    @Override
    public Integer call() {
        commandLine().usage(new PrintWriter(System.err, true, UTF_8));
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

    Sources sources() {
        return new Sources(
                files, databases, deps(), System.getenv(), Path.of("").toAbsolutePath(), Home.fromEnvironment());
    }

    Config config() {
        return config.get();
    }

    private Config load() {
        Config loaded = new Config(sources(), terminal.secrets());
        System.setProperty(StderrLog.JSON, String.valueOf(loaded.logsJson()));
        return loaded;
    }

    @Nullable
    String checkedRun() {
        return run == null ? null : Runs.checkedName(run);
    }

    /** Does something with the store, which is closed afterwards. */
    void withRecords(Consumer<Records> action) {
        try (Records records = config().records()) {
            action.accept(records);
        }
    }
}

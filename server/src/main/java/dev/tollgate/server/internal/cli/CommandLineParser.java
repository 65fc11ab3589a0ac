package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.mcp.Version;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;

/** Parses a command line, and runs its command. */
final class CommandLineParser {
    private CommandLineParser() {}

    static int run(RootCommand root, String... arguments) {
        Terminal terminal = root.terminal;
        CommandLine line = commandLine(root, arguments);
        line.setOut(terminal.writer());
        line.setErr(new PrintWriter(System.err, true, UTF_8));
        line.setExecutionExceptionHandler((failure, command, parsed) -> Main.report(failure));
        line.setParameterExceptionHandler((failure, given) -> {
            System.err.println("tollgate: " + withoutCredentials(Texts.reason(failure)));
            CommandLine.UnmatchedArgumentException.printSuggestions(failure, line.getErr());
            System.err.println(
                    "Try: " + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help");
            return 2;
        });
        int status = line.execute(arguments);
        terminal.writer().flush();
        return status;
    }

    /** A URL that was typed without its flag is quoted back, and nothing has marked its password as a secret yet. */
    private static String withoutCredentials(String message) {
        return message.replaceAll("(://)\\S*@", "$1[secret]@").replaceAll("(?i)(password=)[^&'\\s]*", "$1[secret]");
    }

    /** Reading a command's annotations takes time, so only those that the arguments may name are added. */
    static CommandLine commandLine(RootCommand root, String... arguments) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("stdio", () -> new StdioCommand(root));
        commands.put("streamable-http", () -> new HttpCommand.WithSessions(root));
        commands.put("streamable-http-stateless", () -> new HttpCommand.Stateless(root));
        commands.put("example", () -> new ExampleCommand(root));
        commands.put("init", () -> new InitCommand(root));
        commands.put("check", () -> new CheckCommand(root));
        commands.put("tools", () -> new ToolCommands.ListTools(root));
        commands.put("call", () -> new ToolCommands.Call(root));
        commands.put("policy", () -> new ToolCommands.Policy(root));
        commands.put("console", () -> new HttpCommand.ConsoleOnly(root));
        commands.put("approvals", () -> new ApprovalsCommand(root));
        commands.put("pins", () -> new PinsCommand(root));
        commands.put("budgets", () -> new BudgetsCommand(root));
        commands.put("labels", () -> new LabelsCommand(root));
        commands.put("receipts", () -> new ReceiptsCommand(root));
        commands.put("runs", () -> new RunsCommand(root));
        commands.put("semantic", () -> new SemanticCommand(root));
        commands.put("queries", () -> new QueriesCommand(root));
        commands.put("keys", () -> new SetupCommands.KeysCommand(root));
        commands.put("schema", () -> new SetupCommands.Schema(root));
        commands.put("completion", () -> new SetupCommands.Completion(root));
        List<String> given = List.of(arguments);
        boolean all =
                Collections.disjoint(given, commands.keySet()) || given.contains("--help") || given.contains("-h");
        CommandLine line = new CommandLine(root);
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
        line.getSubcommands().values().forEach(CommandLineParser::setVersion);
    }
}

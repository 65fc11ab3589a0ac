package dev.tollgate.server.internal.cli;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.server.internal.auth.ApiKeys;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that print something to put in a file. */
final class SetupCommands {
    private SetupCommands() {}

    @Command(description = "Makes API keys.", synopsisSubcommandLabel = "COMMAND")
    static final class KeysCommand {
        private final RootCommand root;

        KeysCommand(RootCommand root) {
            this.root = root;
        }

        @Command(description = "Prints a new key, once, and the config that admits it.")
        void create(
                @Parameters(paramLabel = "NAME", description = "The principal's name.") String name,
                @Option(names = "--role", paramLabel = "ROLE", description = "A role of that principal.") @Nullable
                        List<String> roles,
                @Option(names = "--operator", description = "A key for the console, not for an agent.")
                        boolean operator) {
            String key = ApiKeys.generate();
            root.terminal.line(String.format(
                    Locale.ROOT,
                    Resources.text(SetupCommands.class, "key.txt").stripTrailing(),
                    key,
                    operator ? "console" : "http",
                    Json.write(ApiKeys.checkedName(name)),
                    ApiKeys.hash(key),
                    roles == null ? "" : "\n      roles: " + Json.write(roles)));
        }
    }

    @Command(description = "Prints the JSON Schema of config files, for editors.")
    static final class Schema implements Runnable {
        private final RootCommand root;

        Schema(RootCommand root) {
            this.root = root;
        }

        @Override
        public void run() {
            root.terminal.line(Json.write(root.config().schema()));
        }
    }

    @Command(description = "Prints a completion script for bash and zsh: source <(tollgate completion)")
    static final class Completion implements Runnable {
        private final RootCommand root;

        Completion(RootCommand root) {
            this.root = root;
        }

        @Override
        public void run() {
            root.terminal.line(AutoComplete.bash(
                    "tollgate",
                    CommandLineParser.commandLine(
                            new RootCommand(root.terminal, root.sources().home()))));
        }
    }
}

package dev.tollgate.server.internal.cli;

import dev.tollgate.ConfigException;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.semantic.internal.ProjectCheck;
import dev.tollgate.semantic.internal.ProjectDraft;
import dev.tollgate.semantic.internal.SemanticTools;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfig;
import dev.tollgate.sql.internal.tools.SqlTools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Drafts and checks semantic projects.", synopsisSubcommandLabel = "COMMAND")
final class SemanticCommand {
    private final RootCommand root;

    SemanticCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Drafts a project from the database of --db, or of the config. It replaces no file.")
    void init(@Parameters(paramLabel = "DIR", description = "The project's folder.") Path folder) {
        root.terminal.line("Drafted " + folder + " (" + ProjectDraft.write(database(), folder) + ").");
        root.terminal.line(
                "Every column is visible: remove or hide those that an agent must not see, and add descriptions.");
        root.terminal.line(
                "Then give a toolset \"type: semantic\", the database's url, and \"project: " + folder + "\".");
    }

    @Command(description = "Validates a project against its database.")
    int check(
            @Parameters(
                            paramLabel = "DIR",
                            arity = "0..1",
                            description = "A project to try on --db. Default: those of the config.")
                    @Nullable
                    Path folder) {
        if (folder != null) {
            try (SemanticTools tools = new SemanticTools(database(), folder, false)) {
                return report(folder.toString(), tools.inspect());
            }
        }
        Map<String, Toolset> toolsets = new LinkedHashMap<>();
        try (Gate unused = root.config().gate(Gate.builder(), toolsets)) {
            int status = -1;
            for (Map.Entry<String, Toolset> named : toolsets.entrySet()) {
                if (named.getValue() instanceof SemanticTools tools) {
                    status = Math.max(status, report("toolset " + named.getKey(), tools.inspect()));
                }
            }
            if (status < 0) {
                throw new ConfigException(
                        "The config has no semantic toolset. Give --config FILE, or a project's folder and --db URL.");
            }
            return status;
        }
    }

    private int report(String what, ProjectCheck check) {
        check.problems().forEach(problem -> line("FAIL  " + problem));
        check.warnings().forEach(warning -> line("warn  " + warning));
        line((check.problems().isEmpty() ? "ok    " : "FAIL  ") + what + " (" + check.summary() + ")");
        return check.problems().isEmpty() ? 0 : 1;
    }

    private void line(String text) {
        root.terminal.line(root.terminal.secrets().hide(text));
    }

    /** The one database that the command line names, or else the config. */
    private DatabaseTarget database() {
        List<DatabaseTarget> targets = new ArrayList<>();
        for (String url : root.sources().databases()) {
            targets.add(DatabaseTarget.of(SqlConfig.of(url), root.sources().workingDirectory()));
        }
        if (targets.isEmpty()) {
            Map<String, Toolset> toolsets = new LinkedHashMap<>();
            try (Gate unused = root.config().gate(Gate.builder(), toolsets)) {
                for (Toolset toolset : toolsets.values()) {
                    if (toolset instanceof SqlTools tools) {
                        targets.add(tools.target());
                    } else if (toolset instanceof SemanticTools tools) {
                        targets.add(tools.target());
                    }
                }
            }
        }
        if (targets.size() != 1) {
            throw new ConfigException("This needs exactly one database, and has " + targets.size()
                    + ". Give --db URL_OR_FILE once, or a --config with one sql toolset.");
        }
        targets.get(0).address().secrets().forEach(root.terminal.secrets()::add);
        return targets.get(0);
    }
}

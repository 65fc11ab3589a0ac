package dev.tollgate.python.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.toolset.CallerDigest;
import dev.tollgate.python.internal.engine.EngineSettings;
import dev.tollgate.python.internal.engine.PythonEngines;
import dev.tollgate.python.internal.pool.PythonEngine;
import dev.tollgate.python.internal.pool.Sandbox;
import dev.tollgate.python.internal.pool.Script;
import dev.tollgate.python.internal.pool.ScriptOutcome;
import dev.tollgate.python.internal.pool.ScriptToolCaller;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tool {@code run_python_code}. */
public final class RunPythonToolset implements Toolset {
    private static final String TOOL = "run_python_code";

    private record Started(PythonEngine engine, Sandbox sandbox) {}

    /** Variables hold what tools gave, so a caller with other claims gets another interpreter. */
    private record Owner(String principal, String run, String callerDigest) {}

    private final PythonConfig config;
    private final Path directory;
    private volatile @Nullable Started started;

    public RunPythonToolset(PythonConfig config, Path directory) {
        this.config = config;
        this.directory = directory;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        if (started != null) {
            throw new IllegalStateException("A Python toolset serves one gate. Build another.");
        }
        Matcher password =
                Pattern.compile("://(?:[^/:]*:)?([^/]+)@").matcher(requireNonNullElse(config.indexUrl(), ""));
        if (password.find()) {
            context.hideSecret(password.group(1));
        }
        ScriptTools callable = new ScriptTools(
                requireNonNullElse(config.tools(), List.of()),
                requireNonNullElse(config.maxToolCalls(), 100),
                context.publishedName(TOOL),
                context);
        EngineSettings settings =
                config.engineSettings(directory, () -> context.cacheDirectory().resolve("python"));
        PythonEngine engine = PythonEngines.choose(settings);
        Sandbox sandbox = new Sandbox(engine, settings.limits(), config.stateLimits(), Clock.systemUTC());
        started = new Started(engine, sandbox);
        return List.of(Tool.builder(TOOL)
                .description(ToolDescription.of(engine, settings, config.keepsState(), callable))
                .argument("python_code", "string", "Python code to run")
                .optionalArgument("global_variables", "object", "Global variables for the code, by name")
                .readOnly(!config.keepsState() && callable.all(Tool::isReadOnly))
                .destructive(!callable.all(tool -> !tool.isDestructive()))
                .openWorld(!callable.all(tool -> !tool.isOpenWorld()))
                .timeout(sandbox.longestCall())
                .callerValues(callable::callerValues)
                .build((arguments, call) -> run(sandbox, callable, arguments, call)));
    }

    @Override
    public void warmUp() throws InterruptedException {
        requireNonNull(started).sandbox().warmUp();
    }

    @Override
    public List<String> check() throws InterruptedException {
        Started parts = requireNonNull(started);
        ScriptOutcome outcome =
                parts.sandbox().run(new Script("6 * 7", Map.of(), Map.of(), true), null, ScriptToolCaller.SILENT);
        if (!"42".equals(outcome.value())) {
            throw new ConfigException("A trial script failed: " + outcome.error());
        }
        return parts.engine().check();
    }

    @Override
    public void close() {
        Started parts = started;
        if (parts != null) {
            parts.sandbox().close();
        }
    }

    /** A sandbox outside any gate, whose scripts call no tools. */
    public static Sandbox standalone(PythonConfig config, Path cache) {
        if (!requireNonNullElse(config.tools(), List.of()).isEmpty()) {
            throw new ConfigException("tools", "Scripts can call tools only through a gate. Add the toolset to one.");
        }
        EngineSettings settings = config.engineSettings(Path.of(""), () -> cache.resolve("python"));
        return new Sandbox(PythonEngines.choose(settings), settings.limits(), config.stateLimits(), Clock.systemUTC());
    }

    private ToolResult run(Sandbox sandbox, ScriptTools callable, Map<String, Object> arguments, ToolContext context)
            throws InterruptedException {
        if (context.call().parentId().isPresent()) {
            throw new ToolException(
                    ErrorCode.DENIED, "A script cannot call the Python sandbox. Run the code directly.");
        }
        Script script = new Script(
                Json.string(arguments, "python_code"),
                Json.asObject(arguments.get("global_variables")),
                callable.parameters(),
                false);
        Owner owner = config.keepsState()
                ? new Owner(
                        context.principal().name(),
                        context.run(),
                        CallerDigest.of(callable.callerValues(context.principal())))
                : null;
        return ResultForm.of(sandbox.run(script, owner, callable.callerFor(context)));
    }
}

package dev.tollgate.python;

import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.python.internal.PythonConfig;
import dev.tollgate.python.internal.RunPythonToolset;
import dev.tollgate.python.internal.pool.Sandbox;
import dev.tollgate.python.internal.pool.Script;
import dev.tollgate.python.internal.pool.ScriptOutcome;
import dev.tollgate.python.internal.pool.ScriptToolCaller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs Python from Java, without MCP or a gate. Thread-safe. Interrupting a thread stops its script.
 *
 * <pre>{@code
 * try (PythonSandbox python = PythonSandbox.open()) {
 *     Object sum = python.eval("sum(numbers)", Map.of("numbers", List.of(1, 2, 3))).value();
 * }
 * }</pre>
 */
public final class PythonSandbox implements AutoCloseable {
    private final Sandbox sandbox;
    private final boolean keepsState;

    private PythonSandbox(Sandbox sandbox, boolean keepsState) {
        this.sandbox = sandbox;
        this.keepsState = keepsState;
    }

    /** Opens a sandbox with the default settings. */
    public static PythonSandbox open() {
        return open(PythonToolset.builder());
    }

    /**
     * Installs the dependencies and starts a worker. Caches go under {@code TOLLGATE_HOME}, or {@code ~/.tollgate}.
     *
     * @throws ConfigException if a setting is unusable
     * @throws ToolException if no worker starts
     */
    public static PythonSandbox open(PythonToolset.Builder settings) {
        PythonConfig config = settings.config();
        Sandbox sandbox = RunPythonToolset.standalone(config, cacheDirectory());
        try {
            sandbox.warmUp();
            return new PythonSandbox(sandbox, config.keepsState());
        } catch (InterruptedException e) {
            sandbox.close();
            throw cancelled(e);
        } catch (RuntimeException e) {
            sandbox.close();
            throw e;
        }
    }

    public Result eval(String code) {
        return eval(code, Map.of());
    }

    /**
     * Runs a script. An exception in it, or a limit that it meets, is a result and is not thrown.
     *
     * @param globals the script's global variables, passed as JSON
     * @throws ToolException if the sandbox is busy or closed, or this thread is interrupted
     */
    public Result eval(String code, Map<String, ?> globals) {
        try {
            Script script = new Script(code, Json.freezeObject(globals), Map.of(), true);
            return new Result(sandbox.run(script, keepsState ? this : null, ScriptToolCaller.SILENT));
        } catch (InterruptedException e) {
            throw cancelled(e);
        }
    }

    /** Ends the workers, and any script that still runs. */
    @Override
    public void close() {
        sandbox.close();
    }

    private static ToolException cancelled(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new ToolException(ErrorCode.CANCELLED, "The thread was interrupted.", cause);
    }

    private static Path cacheDirectory() {
        String named = System.getenv().getOrDefault("TOLLGATE_HOME", "");
        Path home = named.isBlank()
                ? Path.of(System.getProperty("user.home"), ".tollgate")
                : Path.of(named).toAbsolutePath();
        try {
            if (!Files.exists(home)
                    && home.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createDirectories(
                        home, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(PythonSandbox.class).debug("Python runs without a cache: {}", e.toString());
        }
        return home.resolve("cache");
    }

    /** How a script ended. Immutable. */
    public static final class Result {
        private final ScriptOutcome outcome;
        private final @Nullable Object value;

        private Result(ScriptOutcome outcome) {
            this.outcome = outcome;
            this.value = parse(outcome.value());
        }

        private static @Nullable Object parse(@Nullable String json) {
            try {
                return json == null ? null : Json.parse(json);
            } catch (IllegalArgumentException e) {
                // Such as a number with more digits than the parser takes.
                return json;
            }
        }

        public boolean isSuccess() {
            return outcome.error() == null;
        }

        /** The lines of standard output and standard error, in order. */
        public List<String> output() {
            return outcome.output();
        }

        /** The last expression, as JSON values like those of {@link ToolCall#arguments}. */
        public @Nullable Object value() {
            return value;
        }

        /** The traceback, or the limit that stopped the script. */
        public Optional<String> error() {
            return Optional.ofNullable(outcome.error());
        }

        /** matplotlib's figures. */
        public List<Content.Media> images() {
            return outcome.images().stream()
                    .map(png -> new Content.Media("image/png", png))
                    .toList();
        }

        /** What else to know, such as that kept state was lost. */
        public List<String> notes() {
            return outcome.notes();
        }

        @Override
        public String toString() {
            return isSuccess() ? String.valueOf(value) : String.valueOf(outcome.error());
        }
    }
}

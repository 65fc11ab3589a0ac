package dev.tollgate.python.internal.engine;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.isolation.internal.HostPrograms;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs pip on wheels only, so that no package's code runs outside the sandbox. */
final class Pip {
    private static final Duration BOUND = Duration.ofMinutes(15);
    private static final Set<String> KEPT_SETTINGS = Set.of("PIP_CERT", "PIP_CLIENT_CERT", "PIP_PROXY");

    private final List<String> program;
    private final EngineSettings settings;

    /** @param program the command up to pip's own arguments */
    Pip(List<String> program, EngineSettings settings) {
        this.program = program;
        this.settings = settings;
    }

    static List<String> of(HostPython python) {
        return List.of(python.executable().toString(), "-I", "-m", "pip");
    }

    /** @throws ToolException with pip's own words, if it fails */
    void install(List<String> options, List<String> requirements) {
        List<String> command = new ArrayList<>(program);
        command.addAll(
                List.of("install", "--only-binary=:all:", "--quiet", "--no-input", "--no-color", "--no-cache-dir"));
        command.addAll(List.of("--disable-pip-version-check", "--retries=1"));
        command.addAll(options);
        Path wheels = settings.wheels();
        String index = settings.indexUrl();
        if (wheels != null) {
            command.add("--find-links=" + wheels.toUri());
            if (index == null) {
                command.add("--no-index");
            }
        }
        command.addAll(requirements);
        ProcessBuilder pip = new ProcessBuilder(command);
        Map<String, String> environment = pip.environment();
        if (wheels != null || index != null) {
            // The operator named the source, so pip's own settings must not add another.
            environment.keySet().removeIf(name -> name.startsWith("PIP_") && !KEPT_SETTINGS.contains(name));
            environment.put("PIP_CONFIG_FILE", File.separatorChar == '/' ? "/dev/null" : "nul");
        }
        if (index != null) {
            // Not an argument: other users can read those, and it may hold a password.
            environment.put("PIP_INDEX_URL", index);
        }
        environment.put("PIP_ROOT_USER_ACTION", "ignore");
        environment.put("PIP_USER", "false");
        environment.put("PIP_REQUIRE_VIRTUALENV", "false");
        HostPrograms.Result result = HostPrograms.run(pip, BOUND);
        if (!result.succeeded()) {
            throw new ToolException(
                    ErrorCode.UNAVAILABLE,
                    "The Python packages " + String.join(", ", settings.deps())
                            + " could not be installed from wheels. pip says:\n"
                            + result.tail().replaceAll("://[^/\\s]*@", "://"));
        }
    }
}

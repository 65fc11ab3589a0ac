package dev.tollgate.python.internal;

import dev.tollgate.internal.text.Durations;
import dev.tollgate.python.internal.engine.EngineSettings;
import dev.tollgate.python.internal.pool.PythonEngine;
import dev.tollgate.python.internal.pool.ScriptLimits;
import java.util.ArrayList;
import java.util.List;

/** Tells the model what its scripts have and may do. */
final class ToolDescription {
    private ToolDescription() {}

    static String of(PythonEngine engine, EngineSettings settings, boolean keepsState, ScriptTools callable) {
        ScriptLimits limits = settings.limits();
        List<String> lines = new ArrayList<>();
        lines.add("Runs Python code in a sandbox, and returns what it printed and the value of its last expression,"
                + " as JSON where it can be. Top-level await and display() work.");
        lines.add(engine.describe() + ", with the standard library"
                + (engine.packages().isEmpty() ? " only" : " and " + String.join(", ", engine.packages()))
                + ". There is no network, no subprocess and no pip.");
        lines.addAll(engine.caveats());
        if (engine.drawsFigures()) {
            lines.add("matplotlib figures that are shown or left open come back as images.");
        }
        lines.add("The working directory, /tmp, is private scratch space. "
                + (keepsState
                        ? "Variables, imports and files last between your calls; a result tells you if they were lost."
                        : "Each call starts fresh: no variable or file lasts."));
        if (!settings.mounts().isEmpty()) {
            lines.add(
                    "Read-only folders: " + String.join(", ", settings.mounts().keySet()) + ".");
        }
        lines.add("Limits: " + Durations.format(limits.timeout()) + ", " + limits.memory() + " of memory, "
                + limits.output() + " of output, " + limits.scratch() + " of files, " + limits.source() + " of code, "
                + limits.threads() + " threads.");
        lines.addAll(callable.describe());
        return String.join("\n", lines);
    }
}

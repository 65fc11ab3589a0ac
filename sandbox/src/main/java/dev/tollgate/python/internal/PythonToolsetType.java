package dev.tollgate.python.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: python}. */
public final class PythonToolsetType implements ToolsetType<PythonConfig> {
    @Override
    public String name() {
        return "python";
    }

    @Override
    public Class<PythonConfig> configType() {
        return PythonConfig.class;
    }

    @Override
    public Toolset create(PythonConfig config, Path directory) {
        return new RunPythonToolset(config, directory);
    }
}

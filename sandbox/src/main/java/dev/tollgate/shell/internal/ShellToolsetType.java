package dev.tollgate.shell.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: shell}. */
public final class ShellToolsetType implements ToolsetType<ShellConfig> {
    @Override
    public String name() {
        return "shell";
    }

    @Override
    public Class<ShellConfig> configType() {
        return ShellConfig.class;
    }

    @Override
    public Toolset create(ShellConfig config, Path directory) {
        return new RunCommandToolset(config);
    }
}

package dev.tollgate.mcp.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: mcp}. */
public final class McpToolsetType implements ToolsetType<UpstreamConfig> {
    @Override
    public String name() {
        return "mcp";
    }

    @Override
    public Class<UpstreamConfig> configType() {
        return UpstreamConfig.class;
    }

    @Override
    public Toolset create(UpstreamConfig config, Path directory) {
        return new UpstreamTools(config, directory);
    }
}

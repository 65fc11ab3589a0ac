package dev.tollgate.http.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: http}. */
public final class RestToolsetType implements ToolsetType<RestConfig> {
    @Override
    public String name() {
        return "http";
    }

    @Override
    public Class<RestConfig> configType() {
        return RestConfig.class;
    }

    @Override
    public Toolset create(RestConfig config, Path directory) {
        return new RestTools(config);
    }
}

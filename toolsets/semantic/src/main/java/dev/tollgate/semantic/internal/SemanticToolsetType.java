package dev.tollgate.semantic.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** The config type {@code semantic}. */
public final class SemanticToolsetType implements ToolsetType<SemanticConfig> {
    @Override
    public String name() {
        return "semantic";
    }

    @Override
    public Class<SemanticConfig> configType() {
        return SemanticConfig.class;
    }

    @Override
    public Toolset create(SemanticConfig config, Path directory) {
        return new SemanticTools(config, directory);
    }
}

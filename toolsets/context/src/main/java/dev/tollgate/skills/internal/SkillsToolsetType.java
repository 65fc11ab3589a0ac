package dev.tollgate.skills.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: skills}. */
public final class SkillsToolsetType implements ToolsetType<SkillsConfig> {
    @Override
    public String name() {
        return "skills";
    }

    @Override
    public Class<SkillsConfig> configType() {
        return SkillsConfig.class;
    }

    @Override
    public Toolset create(SkillsConfig config, Path directory) {
        return new SkillTools(config);
    }
}

package dev.tollgate.skills.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.internal.paging.Paging;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code skills} toolset. */
public record SkillsConfig(
        @Description("Folders that are skills or hold skills. Of two skills with one name, the earlier wins.") @Nullable
        List<Path> folders,

        @Description("Offers the skill that teaches an agent to set up and use Tollgate. Default: true.") @Nullable
        Boolean builtIn,

        @Description(Paging.MAX_CHARS) @Nullable Integer maxChars) {

    public SkillsConfig {
        if (Boolean.FALSE.equals(builtIn) && (folders == null || folders.isEmpty())) {
            throw new ConfigException("built_in", "Without the built-in skill, folders must name at least one folder.");
        }
    }
}

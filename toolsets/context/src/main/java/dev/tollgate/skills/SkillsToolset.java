package dev.tollgate.skills;

import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.skills.internal.SkillTools;
import dev.tollgate.skills.internal.SkillsConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code list_skills} and {@code activate_skill}, over folders of {@code SKILL.md} files in the Agent Skills format. */
public final class SkillsToolset implements Toolset {
    private final SkillTools skills;

    private SkillsToolset(SkillsConfig config) {
        this.skills = new SkillTools(config);
    }

    /** Each folder is a skill, or holds skills. Of two skills with one name, the earlier wins. */
    public static Builder builder(Path... folders) {
        return new Builder(List.of(folders));
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return skills.tools(context);
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return skills.instructions(visible);
    }

    @Override
    public List<String> check() {
        return skills.check();
    }

    /** Collects the settings. Not thread-safe. */
    public static final class Builder {
        private final List<Path> folders;
        private boolean builtIn = true;
        private @Nullable Integer maxChars;

        private Builder(List<Path> folders) {
            this.folders = folders;
        }

        /** Pass false to leave out the skill that teaches an agent to set up and use Tollgate. */
        public Builder builtIn(boolean builtIn) {
            this.builtIn = builtIn;
            return this;
        }

        /** The most characters of a skill, a file or the list in one answer. Default: 40,000. */
        public Builder maxChars(int maxChars) {
            this.maxChars = maxChars;
            return this;
        }

        /** @throws ConfigException if a folder is missing, or a setting is out of range */
        public SkillsToolset build() {
            return new SkillsToolset(new SkillsConfig(folders, builtIn, maxChars));
        }
    }
}

package dev.tollgate.files.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.internal.paging.Paging;
import dev.tollgate.internal.text.Encoding;
import dev.tollgate.internal.text.Texts;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code files} toolset. */
public record FilesConfig(
        @Description("The folders that the agent may read.") List<Path> roots,

        @Description("Adds write_file and edit_file. Default: false.") @Nullable
        Boolean allowWrites,

        @Description("Globs of files and folders to hide, besides the usual secrets.") @Nullable
        List<String> exclude,

        @Description("Hides .env, .git, .ssh, *.pem, *.key and the like. Default: true.") @Nullable
        Boolean excludeSecrets,

        @Description("The encoding of files that are not Unicode. Default: windows-1252, with a warning.") @Nullable
        String encoding,

        @Description(Paging.MAX_CHARS) @Nullable Integer maxChars) {

    public FilesConfig {
        if (roots.isEmpty()) {
            throw new ConfigException("roots", "roots must name at least one folder.");
        }
        if (encoding != null && codePage(encoding).isEmpty()) {
            throw new ConfigException("encoding", notAnEncoding(encoding));
        }
    }

    List<String> exclusions() {
        List<String> globs = new ArrayList<>(requireNonNullElse(exclude, List.of()));
        if (!Boolean.FALSE.equals(excludeSecrets)) {
            globs.addAll(FileRoots.USUAL_EXCLUSIONS);
        }
        return globs;
    }

    static Optional<Charset> codePage(String name) {
        return Encoding.named(name).filter(Charset::canEncode);
    }

    static String notAnEncoding(String name) {
        return "\"" + Texts.cut(name, 100) + "\" is not an encoding. Use a name such as windows-1252 or Shift_JIS.";
    }
}

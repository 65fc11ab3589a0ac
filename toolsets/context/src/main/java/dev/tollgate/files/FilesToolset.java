package dev.tollgate.files;

import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.files.internal.FileTools;
import dev.tollgate.files.internal.FilesConfig;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * {@code list_files}, {@code read_file} and {@code search_files} under some folders, and if allowed {@code write_file}
 * and {@code edit_file}. No link or {@code ..} leaves them.
 */
public final class FilesToolset implements Toolset {
    private final FileTools files;

    private FilesToolset(FilesConfig config) {
        this.files = new FileTools(config, null);
    }

    /** With several roots, paths start with a root's folder name. */
    public static Builder builder(Path... roots) {
        return new Builder(List.of(roots));
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return files.tools(context);
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return files.instructions(visible);
    }

    @Override
    public List<String> check() throws IOException {
        return files.check();
    }

    /** Collects the settings. Not thread-safe. */
    public static final class Builder {
        private final List<Path> roots;
        private final List<String> exclude = new ArrayList<>();
        private boolean allowWrites;
        private boolean excludeSecrets = true;
        private @Nullable String encoding;
        private @Nullable Integer maxChars;

        private Builder(List<Path> roots) {
            this.roots = roots;
        }

        public Builder allowWrites(boolean allowWrites) {
            this.allowWrites = allowWrites;
            return this;
        }

        /** Hides the files and folders that match these globs. */
        public Builder exclude(String... globs) {
            exclude.addAll(List.of(globs));
            return this;
        }

        /** Pass false to show {@code .env}, {@code .git}, {@code *.key} and the like. */
        public Builder excludeSecrets(boolean excludeSecrets) {
            this.excludeSecrets = excludeSecrets;
            return this;
        }

        /** The encoding of files that are not Unicode. Default: windows-1252, with a warning. */
        public Builder encoding(Charset encoding) {
            this.encoding = encoding.name();
            return this;
        }

        /** The most characters in one answer. Default: 40,000. */
        public Builder maxChars(int maxChars) {
            this.maxChars = maxChars;
            return this;
        }

        /** @throws ConfigException if a root is not a folder, or a setting is out of range */
        public FilesToolset build() {
            return new FilesToolset(new FilesConfig(roots, allowWrites, exclude, excludeSecrets, encoding, maxChars));
        }
    }
}

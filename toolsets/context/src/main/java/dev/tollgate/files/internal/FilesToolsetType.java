package dev.tollgate.files.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: files}. */
public final class FilesToolsetType implements ToolsetType<FilesConfig> {
    @Override
    public String name() {
        return "files";
    }

    @Override
    public Class<FilesConfig> configType() {
        return FilesConfig.class;
    }

    @Override
    public Toolset create(FilesConfig config, Path directory) {
        return new FileTools(config, directory);
    }
}

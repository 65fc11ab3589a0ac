package dev.tollgate.hook.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** The toolset type {@code hook}. */
public final class HookToolsetType implements ToolsetType<HookConfig> {
    @Override
    public String name() {
        return "hook";
    }

    @Override
    public Class<HookConfig> configType() {
        return HookConfig.class;
    }

    @Override
    public Toolset create(HookConfig config, Path directory) {
        HookSettings settings = config.settings();
        LoadedService loaded = new LoadedService(config, directory);
        try {
            settings.sources.addAll(loaded.sourcesBesideJars());
            if (config.mapper() != null) {
                settings.mapper = loaded.mapper(config.mapper());
            }
            return new ServiceTools(loaded.service(), settings, loaded::close);
        } catch (RuntimeException | LinkageError e) {
            loaded.close();
            throw e instanceof ConfigException known ? known : LoadedService.unusable(config.class_(), e);
        }
    }
}

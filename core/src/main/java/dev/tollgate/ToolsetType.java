package dev.tollgate;

import java.nio.file.Path;
import java.util.ServiceLoader;

/**
 * Makes toolsets from config. Register one with {@link ServiceLoader}, and keep its constructor trivial: every
 * registered type is instantiated at start-up.
 *
 * @param <C> the config; see {@link ConfigKeys} for how keys are bound to it
 */
public interface ToolsetType<C extends Record> {
    /** The value of {@code type} in config. */
    String name();

    Class<C> configType();

    /**
     * @param directory the folder of the config file, where relative paths start
     * @throws ConfigException if a value is unusable
     */
    Toolset create(C config, Path directory);
}

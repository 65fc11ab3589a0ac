package dev.tollgate;

import java.util.ServiceLoader;

/**
 * Makes interceptors from the {@code interceptors} list in config. Register one with {@link ServiceLoader}.
 *
 * @param <C> the config; see {@link ConfigKeys} for how keys are bound to it
 */
public interface InterceptorType<C extends Record> {
    /** The value of {@code type} in config. */
    String name();

    Class<C> configType();

    /** @throws ConfigException if a value is unusable */
    Interceptor create(C config);
}

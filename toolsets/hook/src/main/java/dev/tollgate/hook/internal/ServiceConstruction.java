package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the one constructor or static factory that the configured arguments fit best, and calls it. */
final class ServiceConstruction {
    private record Fit(Executable maker, List<@Nullable Object> values, int exact) {}

    private ServiceConstruction() {}

    static Object make(Class<?> type, HookConfig config, Path directory) throws ReflectiveOperationException {
        String factory = config.factory();
        String signature = config.signature();
        List<Object> given = requireNonNullElse(config.arguments(), List.of());
        List<? extends Executable> all = factory == null
                ? List.of(type.getConstructors())
                : Stream.of(type.getMethods())
                        .filter(method -> method.getName().equals(factory) && Modifier.isStatic(method.getModifiers()))
                        .toList();
        List<Fit> fits = all.stream()
                .filter(maker -> maker.getParameterCount() == given.size()
                        && (signature == null || Signatures.matches(maker, signature)))
                .flatMap(maker -> fit(maker, given, directory).stream())
                .sorted(Comparator.comparingInt(Fit::exact).reversed())
                .toList();
        String what = factory == null ? "public constructor" : "public static method " + factory;
        if (fits.isEmpty()) {
            throw new ConfigException(
                    all.isEmpty() ? "class" : "arguments",
                    type.getName() + " has no " + what
                            + (all.isEmpty()
                                    ? ". Name a static method under \"factory\", or use \"service_loader\"."
                                    : " that takes these " + given.size() + " arguments. It has: "
                                            + Signatures.list(all) + "."));
        }
        Fit best = fits.get(0);
        if (fits.size() > 1 && fits.get(1).exact() == best.exact()) {
            throw new ConfigException(
                    "arguments",
                    "The arguments fit more than one " + what + ". Pick one under \"signature\": "
                            + Signatures.list(fits.stream().map(Fit::maker).toList()) + ".");
        }
        best.maker().trySetAccessible();
        Object made = best.maker() instanceof Constructor<?> constructor
                ? constructor.newInstance(best.values().toArray())
                : ((Method) best.maker()).invoke(null, best.values().toArray());
        if (made == null) {
            throw new ConfigException("factory", factory + " returned nothing.");
        }
        return made;
    }

    private static Optional<Fit> fit(Executable maker, List<Object> given, Path directory) {
        List<@Nullable Object> values = new ArrayList<>();
        int exact = 0;
        for (Parameter parameter : maker.getParameters()) {
            Object value = given.get(values.size());
            Class<?> type = parameter.getType();
            try {
                if (value instanceof String name && (type == Path.class || type == File.class)) {
                    values.add(
                            type == Path.class
                                    ? directory.resolve(name)
                                    : directory.resolve(name).toFile());
                } else {
                    values.add(Mappers.lenient(value, Mappers.type(parameter.getParameterizedType())));
                }
            } catch (IllegalArgumentException doesNotFit) {
                return Optional.empty();
            }
            exact += isExact(value, type) ? 1 : 0;
        }
        return Optional.of(new Fit(maker, values, exact));
    }

    /** Whether the value needs no conversion, as a string for a {@code String} rather than for a {@code URI}. */
    private static boolean isExact(@Nullable Object value, Class<?> type) {
        if (value instanceof Long) {
            return Set.of(int.class, Integer.class, long.class, Long.class).contains(type);
        }
        return value instanceof Boolean
                ? type == boolean.class || type == Boolean.class
                : type != Object.class && type.isInstance(value);
    }
}

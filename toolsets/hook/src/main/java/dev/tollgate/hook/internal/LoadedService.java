package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A service object that config describes, with the class loader that it came from. */
final class LoadedService {
    private final List<Path> entries = new ArrayList<>();
    private final ClassLoader loader;
    private final Object service;

    LoadedService(HookConfig config, Path directory) {
        try {
            for (String entry : requireNonNullElse(config.classpath(), List.<String>of())) {
                entries.addAll(expand(entry, directory));
            }
            URL[] urls = new URL[entries.size()];
            for (int i = 0; i < urls.length; i++) {
                urls[i] = entries.get(i).toUri().toURL();
            }
            loader = urls.length == 0 ? LoadedService.class.getClassLoader() : new ServiceClassLoader(urls);
            service = ServiceClassLoader.within(loader, () -> make(config, directory));
        } catch (ConfigException e) {
            throw e;
        } catch (Exception | LinkageError | ServiceConfigurationError e) {
            throw unusable(
                    config.class_(),
                    e instanceof InvocationTargetException || e instanceof ExceptionInInitializerError
                            ? requireNonNullElse(e.getCause(), e)
                            : e);
        }
    }

    static ConfigException unusable(String name, Throwable cause) {
        String message;
        if (cause instanceof ClassNotFoundException) {
            message = "The class " + name
                    + " is not on the classpath. Give its full name, and list its jar under \"classpath\".";
        } else if (cause instanceof NoClassDefFoundError) {
            message = name + " needs " + Texts.reason(cause).replace('/', '.')
                    + ". Add that library's jar to \"classpath\".";
        } else if (cause instanceof UnsupportedClassVersionError) {
            message = name + " was compiled for a newer Java than "
                    + Runtime.version().feature() + ". Point JAVA_HOME at a newer JDK.";
        } else {
            message = name + " could not be made: " + cause;
        }
        return new ConfigException("class", message, cause);
    }

    private static List<Path> expand(String entry, Path directory) throws IOException {
        String folder = entry.replaceFirst("\\*(\\.jar)?$", "");
        Path path = directory.resolve(folder).normalize();
        if (!Files.exists(path)) {
            throw new ConfigException("classpath", path + " does not exist.");
        }
        if (folder.equals(entry)) {
            return List.of(path);
        }
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file ->
                            file.toString().endsWith(".jar") && !file.toString().endsWith("-sources.jar"))
                    .sorted()
                    .toList();
        }
    }

    private Object make(HookConfig config, Path directory) throws ReflectiveOperationException {
        Class<?> type = Class.forName(config.class_(), true, loader);
        if (!Boolean.TRUE.equals(config.serviceLoader())) {
            Optional<Object> singleton = config.factory() == null && config.arguments() == null
                    ? KotlinMetadata.of(type).flatMap(KotlinMetadata::instance)
                    : Optional.empty();
            return singleton.isPresent() ? singleton.get() : ServiceConstruction.make(type, config, directory);
        }
        List<? extends ServiceLoader.Provider<?>> providers =
                ServiceLoader.load(type, loader).stream().toList();
        if (providers.size() != 1) {
            throw new ConfigException(
                    "service_loader",
                    "The classpath must have exactly one provider of " + type.getName() + ", but has "
                            + providers.stream()
                                    .map(provider -> provider.type().getName())
                                    .toList() + ".");
        }
        return providers.get(0).get();
    }

    Object service() {
        return service;
    }

    /** @param member of the service, or a static one after its class's name */
    Object mapper(String member) {
        int dot = member.lastIndexOf('.');
        String name = member.substring(dot + 1).replace("()", "");
        try {
            return ServiceClassLoader.within(loader, () -> {
                Class<?> owner = dot < 0 ? service.getClass() : Class.forName(member.substring(0, dot), true, loader);
                Object target = dot < 0
                        ? service
                        : KotlinMetadata.of(owner)
                                .flatMap(KotlinMetadata::instance)
                                .orElse(null);
                Optional<Method> method = Stream.of(owner.getMethods())
                        .filter(found -> found.getParameterCount() == 0
                                && (found.getName().equals(name)
                                        || found.getName().equalsIgnoreCase("get" + name)))
                        .findFirst();
                return requireNonNull(
                        method.isPresent()
                                ? method.get().invoke(target)
                                : owner.getField(name).get(target),
                        "it is null");
            });
        } catch (Exception e) {
            throw new ConfigException(
                    "mapper",
                    member + " gives no mapper (" + Reflected.cause(e)
                            + "). Name a public method or field of the service,"
                            + " or a static one, as in acme.Json.MAPPER.",
                    e);
        }
    }

    List<Path> sourcesBesideJars() {
        return entries.stream()
                .map(Path::toString)
                .filter(name -> name.endsWith(".jar"))
                .map(name -> Path.of(name.replaceFirst("\\.jar$", "-sources.jar")))
                .filter(Files::exists)
                .toList();
    }

    /** The class loader stays open: the service's own threads and shutdown hooks may still load from it. */
    void close() {
        try {
            ServiceClassLoader.within(loader, () -> {
                if (service instanceof AutoCloseable resource) {
                    resource.close();
                }
                return service;
            });
        } catch (Exception e) {
            LoggerFactory.getLogger(LoadedService.class)
                    .warn("{} did not close", service.getClass().getName(), e);
        }
    }
}

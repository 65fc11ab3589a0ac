package dev.tollgate.hook;

import dev.tollgate.Toolset;
import dev.tollgate.hook.internal.HookConfig;
import dev.tollgate.hook.internal.HookToolsetType;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The two ways in which a service reaches Tollgate. */
enum ServiceRoute {
    /** An object that shares Tollgate's libraries. */
    EMBEDDED,
    /** A class that config names, with a class loader and libraries of its own. */
    CONFIG;

    static final int MAX_ITEMS = 3;

    /** The tests' jars whose file names start with a match of this pattern, or whose paths hold one after a slash. */
    static List<String> jars(String pattern) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.replace('\\', '/').matches(".*/(" + pattern + ").*\\.jar"))
                .toList();
    }

    static Object instance(Path classes, String type) throws Exception {
        ClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, ServiceRoute.class.getClassLoader());
        return loader.loadClass(type).getConstructor().newInstance();
    }

    /** @param mapper the service's method that gives its mapper, or null to leave the choice to Tollgate */
    Toolset load(Path classes, String libraries, String type, String mapper, String... methods) throws Exception {
        if (this == CONFIG) {
            List<String> classpath = Stream.concat(Stream.of(classes.toString()), jars(libraries).stream())
                    .toList();
            return new HookToolsetType()
                    .create(
                            new HookConfig(
                                    type,
                                    classpath,
                                    List.of(methods),
                                    null,
                                    null,
                                    null,
                                    null,
                                    null,
                                    true,
                                    MAX_ITEMS,
                                    null,
                                    mapper),
                            classes);
        }
        Object service = instance(classes, type);
        HookToolset.Builder builder =
                HookToolset.builder(service).maxItems(MAX_ITEMS).concurrent();
        if (mapper != null) {
            builder.mapper(service.getClass().getMethod(mapper).invoke(service));
        }
        Stream.of(methods).forEach(builder::method);
        return builder.build();
    }
}

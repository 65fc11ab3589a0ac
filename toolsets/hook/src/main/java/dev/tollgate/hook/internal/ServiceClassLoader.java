package dev.tollgate.hook.internal;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A service's own classes and libraries. Of Tollgate's it sees only the API, so no version can clash. */
final class ServiceClassLoader extends URLClassLoader {
    /** Jackson's annotations must be ours, or a {@code @JsonIgnore} on a password would not be seen. */
    private static final Set<String> SHARED =
            Set.of("dev.tollgate", "com.fasterxml.jackson.annotation", "org.jspecify.annotations");

    static {
        registerAsParallelCapable();
    }

    ServiceClassLoader(URL[] classpath) {
        super(classpath, ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        return SHARED.contains(name.substring(0, Math.max(0, name.lastIndexOf('.'))))
                ? Class.forName(name, false, ServiceClassLoader.class.getClassLoader())
                : super.loadClass(name, resolve);
    }

    /** Runs work with a context class loader, which is where many libraries look for their own parts. */
    static <T> T within(@Nullable ClassLoader loader, Callable<T> work) throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(loader == null ? before : loader);
        try {
            return work.call();
        } finally {
            thread.setContextClassLoader(before);
        }
    }
}

package dev.tollgate.python.internal.engine;

import dev.tollgate.ConfigException;
import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The jars that a GraalPy worker needs, found by a file in each, so that none of their classes loads here. */
record WorkerClassPath(List<Path> entries, Path resources, Path mends) {
    private static final String MENDS = "dev/tollgate/python/internal/_mends/__init__.py";
    private static final String RESOURCES = "META-INF/resources/libpython/os.py";
    private static final List<String> REQUIRED = List.of(
            "org/graalvm/polyglot/Engine.class",
            "com/oracle/truffle/api/Truffle.class",
            "com/oracle/graal/python/PythonLanguage.class",
            RESOURCES,
            "com/oracle/truffle/regex/RegexLanguage.class",
            "com/oracle/truffle/tools/profiler/CPUSampler.class",
            "org/graalvm/shadowed/com/ibm/icu/lang/UCharacter.class",
            "org/graalvm/shadowed/org/json/JSONObject.class",
            "org/graalvm/shadowed/org/tukaani/xz/XZ.class",
            "org/graalvm/collections/EconomicMap.class",
            "org/graalvm/nativeimage/ImageInfo.class",
            "org/graalvm/word/WordFactory.class",
            "com/google/common/jimfs/Jimfs.class",
            "com/google/common/collect/ImmutableList.class",
            "com/google/common/util/concurrent/internal/InternalFutureFailureAccess.class",
            "dev/tollgate/python/internal/graalpy/WorkerMain.class",
            MENDS,
            "org/objectweb/asm/ClassReader.class",
            "io/roastedroot/sqlite4j/SQLiteModule.class",
            "com/dylibso/chicory/runtime/Instance.class",
            "com/dylibso/chicory/wasm/WasmModule.class",
            "org/tukaani/xz/XZ.class",
            "org/apache/commons/compress/compressors/bzip2/BZip2Constants.class",
            "org/apache/commons/io/IOUtils.class",
            "org/apache/commons/lang3/ArrayUtils.class",
            "org/bouncycastle/crypto/Digest.class");

    static WorkerClassPath find(ClassLoader loader) {
        return new WorkerClassPath(
                REQUIRED.stream().map(file -> holder(loader, file)).distinct().toList(),
                holder(loader, RESOURCES),
                holder(loader, MENDS));
    }

    String joined() {
        return entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    private static Path holder(ClassLoader loader, String file) {
        URL url = loader.getResource(file);
        if (url == null) {
            throw new ConfigException(
                    "engine",
                    "The graalpy engine is not on the class path (" + file + " is missing). Add the dependencies"
                            + " org.graalvm.polyglot:polyglot, org.graalvm.python:python-language and"
                            + " org.graalvm.python:python-resources, use the full edition of Tollgate, or set engine: cpython.");
        }
        try {
            if (url.openConnection() instanceof JarURLConnection jar) {
                return Path.of(jar.getJarFileURL().toURI()).toRealPath();
            }
            return Path.of(url.toURI())
                    .resolve(file.replaceAll("[^/]+", ".."))
                    .normalize()
                    .toRealPath();
        } catch (IOException | URISyntaxException | RuntimeException e) {
            throw new ConfigException(
                    "engine",
                    "The graalpy engine needs its jars as plain files, but found " + url
                            + ". Unpack the application's jar, or set engine: cpython.",
                    e);
        }
    }
}

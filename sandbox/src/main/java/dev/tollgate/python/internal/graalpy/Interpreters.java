package dev.tollgate.python.internal.graalpy;

import dev.tollgate.python.internal.graalpy.patch.GraalPyPatches;
import dev.tollgate.python.internal.wire.RunnerScripts;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.graalvm.polyglot.EnvironmentAccess;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.PolyglotAccess;
import org.graalvm.polyglot.io.IOAccess;

/** Makes the contexts of one worker, as the {@code tollgate.*} system properties describe them. */
final class Interpreters {
    /** Holds the code that Tollgate and the operator supply. */
    static final String HOME = "/python";

    private static final String LIBRARY = HOME + "/lib";
    private static final String CORE = HOME + "/core";
    private static final String MENDS = "dev/tollgate/python/internal/_mends";

    static {
        GraalPyPatches.define();
    }

    private final List<GuestFolder> folders = new ArrayList<>();
    private final Bytecode bytecode;
    private final Engine engine = Engine.newBuilder("python")
            .option("engine.WarnInterpreterOnly", "false")
            .logHandler(OutputStream.nullOutputStream())
            .build();

    Interpreters() throws IOException {
        // The standard library is read from its jar: nothing is extracted, so nothing can go stale.
        Path resources = FileSystems.newFileSystem(Path.of(System.getProperty("tollgate.resources")))
                .getPath("/META-INF/resources");
        folders.add(new GuestFolder(LIBRARY, resources.resolve("libpython")));
        folders.add(new GuestFolder(CORE, resources.resolve("libgraalpy")));
        Path own = Path.of(System.getProperty("tollgate.mends"));
        Path root =
                Files.isDirectory(own) ? own : FileSystems.newFileSystem(own).getPath("/");
        folders.add(new GuestFolder(HOME + "/own/_mends", root.resolve(MENDS)));
        bytecode = new Bytecode(root.resolve(RunnerScripts.BYTECODE));
        String prefix = "tollgate.folder.";
        for (String name : System.getProperties().stringPropertyNames()) {
            if (name.startsWith(prefix)) {
                folders.add(new GuestFolder(
                        name.substring(prefix.length()),
                        Path.of(System.getProperty(name)).toRealPath()));
            }
        }
    }

    Bytecode bytecode() {
        return bytecode;
    }

    GuestFiles newFiles() throws IOException {
        return new GuestFiles(
                folders,
                bytecode,
                new ScratchSpace(
                        Long.getLong("tollgate.scratch", 1 << 20),
                        Integer.getInteger("tollgate.files", Integer.MAX_VALUE)));
    }

    Context newContext(GuestFiles files, OutputStream out, OutputStream err) {
        return Context.newBuilder("python")
                .engine(engine)
                .allowExperimentalOptions(true)
                .allowHostAccess(HostAccess.NONE)
                .allowHostClassLookup(null)
                .allowHostClassLoading(false)
                .allowNativeAccess(false)
                .allowCreateProcess(false)
                .allowCreateThread(true)
                .allowEnvironmentAccess(EnvironmentAccess.NONE)
                .allowPolyglotAccess(PolyglotAccess.NONE)
                .allowIO(IOAccess.newBuilder()
                        .fileSystem(files)
                        .allowHostSocketAccess(false)
                        .build())
                .in(InputStream.nullInputStream())
                .out(out)
                .err(err)
                .option("python.PythonHome", HOME)
                .option("python.SysPrefix", HOME)
                .option("python.SysBasePrefix", HOME)
                .option("python.StdLibHome", LIBRARY)
                .option("python.CoreHome", CORE)
                .option("python.CAPI", CORE)
                .option("python.PyCachePrefix", Bytecode.GUEST_PATH)
                .option("python.DontWriteBytecodeFlag", "false")
                // Otherwise it is the JVM's default, which a script of an earlier call may have changed.
                .option("python.InitialLocale", "en_US")
                .option("python.NoSiteFlag", "true")
                .option("python.UnbufferedIO", "true")
                .option("python.StandardStreamEncoding", "utf-8:backslashreplace")
                .option("python.BackgroundGCTask", "false")
                .option("python.WarnExperimentalFeatures", "false")
                .option("python.WithJavaStacktrace", "0")
                .option("python.CatchAllExceptions", "true")
                .build();
    }
}

package dev.tollgate.python.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ByteSize;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.python.internal.wire.RunnerScripts;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A step of the build: puts the bytecode of GraalPy's library and of the mends beside the classes. Compiling takes about
 * a minute, so the result is kept for as long as its sources stay the same.
 */
public final class BytecodeBuild {
    private BytecodeBuild() {}

    /** The one argument is a folder for the kept results. */
    public static void main(String[] arguments) throws IOException {
        WorkerJvm jvm = new WorkerJvm(WorkerClassPath.find(BytecodeBuild.class.getClassLoader()));
        Path classes = jvm.classPath().mends();
        Path target = classes.resolve(RunnerScripts.BYTECODE);
        Path kept = Files.createDirectories(Path.of(arguments[0])).resolve(key(jvm) + ".zip");
        // Stale bytecode of a mend would be used to compile the others.
        CacheFiles.delete(target);
        if (!Files.exists(kept)) {
            compile(jvm, kept);
        }
        try (FileSystem zip = FileSystems.newFileSystem(kept);
                Stream<Path> all = Files.walk(zip.getPath("/"))) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                Path copy = target.resolve(file.toString().substring(1));
                Files.createDirectories(requireNonNull(copy.getParent()));
                Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
    }

    private static String key(WorkerJvm jvm) throws IOException {
        List<String> sums = new ArrayList<>(
                List.of(CacheFiles.checksum(jvm.classPath().resources()), RunnerScripts.read("precompile.py")));
        try (Stream<Path> mends = Files.list(jvm.classPath().mends().resolve("dev/tollgate/python/internal/_mends"))) {
            for (Path mend : mends.filter(Files::isRegularFile).sorted().toList()) {
                sums.add(mend.getFileName() + " " + CacheFiles.checksum(mend));
            }
        }
        return CacheFiles.key(sums);
    }

    private static void compile(WorkerJvm jvm, Path kept) throws IOException {
        Path drafts = Files.createTempDirectory(requireNonNull(kept.getParent()), "draft");
        try {
            Path draft = drafts.resolve("bytecode.zip");
            List<String> command = jvm.command(ByteSize.mebibytes(512), drafts);
            command.addAll(List.of(GraalPyCache.PRIMER, draft.toString()));
            HostPrograms.Result result =
                    HostPrograms.run(HostPrograms.withoutEnvironment(command), Duration.ofMinutes(20));
            if (!result.succeeded()) {
                throw new IOException("Python's library did not compile: " + result.tail());
            }
            Files.move(draft, kept, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            CacheFiles.delete(drafts);
        }
    }
}

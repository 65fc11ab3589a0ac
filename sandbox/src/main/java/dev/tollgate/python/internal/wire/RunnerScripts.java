package dev.tollgate.python.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The Python that runs inside the workers. It is read without Tollgate's core, which a worker does not have. */
public final class RunnerScripts {
    /** The folder of this jar in which the build puts GraalPy's bytecode. */
    public static final String BYTECODE = "META-INF/tollgate-bytecode";

    private RunnerScripts() {}

    public static String read(String name) {
        try (InputStream in = requireNonNull(RunnerScripts.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.tollgate.python.internal.graalpy;

import dev.tollgate.python.internal.graalpy.host.HostFunctions;
import dev.tollgate.python.internal.wire.RunnerScripts;
import dev.tollgate.python.internal.wire.WorkerFrame;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyExecutable;

/** One context, with its own files. Only strings, numbers and functions of those pass between it and Java. */
final class Interpreter {
    private static final int CHUNK = 1 << 16;
    private static final List<Source> SOURCES = Stream.of(
                    "values.py", "notebook.py", "runner.py", "mending.py", "graalpy.py")
            .map(name -> Source.newBuilder("python", RunnerScripts.read(name), "<" + name + ">")
                    .buildLiteral())
            .toList();

    private final Consumer<WorkerFrame> server;
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
    private final GuestFiles files;
    private final HostFunctions host;
    private final Context context;
    private final Value runner;

    Interpreter(Interpreters factory, Consumer<WorkerFrame> server) throws IOException {
        this.server = server;
        files = factory.newFiles();
        host = new HostFunctions(files);
        context = factory.newContext(files, stream(WorkerFrame.STDOUT), stream(WorkerFrame.STDERR));
        SOURCES.forEach(context::eval);
        ProxyExecutable ask = arguments -> callTool(arguments[0].asString());
        runner = context.getBindings("python").getMember("prepare").execute(ask, host);
    }

    /** Imports one more of the common modules, and tells whether there was one. */
    boolean preloadNext() {
        return runner.invokeMember("preload_next").asBoolean();
    }

    /** Runs a request, and gives the frame that ends it. */
    WorkerFrame run(String request) {
        files.distrust();
        try {
            return new WorkerFrame(
                    WorkerFrame.DONE, runner.invokeMember("run", request).asString());
        } catch (PolyglotException e) {
            return new WorkerFrame(WorkerFrame.GONE, e.isResourceExhausted() ? "recursion" : "");
        } catch (IllegalStateException | ClassCastException e) {
            // The context was closed meanwhile, or the script tampered with the runner.
            return new WorkerFrame(WorkerFrame.GONE, "");
        }
    }

    /** Runs Tollgate's own code, with the right to write bytecode. */
    void runTrusted(String code) {
        context.eval("python", code);
    }

    void answer(String json) {
        answers.add(json);
    }

    /** Stops whatever runs, and waits until it has stopped. */
    void destroy() throws IOException {
        try {
            context.close(true);
        } catch (PolyglotException e) {
            if (!e.isCancelled() && !e.isExit()) {
                throw e;
            }
        }
        host.close();
        files.wipe();
    }

    /** Whether what the contexts of this process share can no longer be trusted. */
    boolean taintedEngine() {
        return files.readForeignBytecode();
    }

    private String callTool(String request) {
        server.accept(new WorkerFrame(WorkerFrame.CALL, request));
        try {
            return answers.take();
        } catch (InterruptedException e) {
            return "{\"code\":\"cancelled\",\"message\":\"The script was stopped.\"}";
        }
    }

    private OutputStream stream(char kind) {
        return new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                for (int at = offset; at < offset + length; at += CHUNK) {
                    server.accept(new WorkerFrame(
                            kind, Arrays.copyOfRange(bytes, at, Math.min(at + CHUNK, offset + length))));
                }
            }
        };
    }
}

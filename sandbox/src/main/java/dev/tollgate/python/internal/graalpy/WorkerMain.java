package dev.tollgate.python.internal.graalpy;

import dev.tollgate.python.internal.wire.WorkerFrame;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * The GraalPy worker process. Whenever it is in doubt it halts: the server then starts another. It also halts when its
 * input ends, so it never outlives the server.
 */
public final class WorkerMain {
    static final long STACK_BYTES = 32L << 20;

    private static final long MAX_STACK_BYTES = 1L << 30;
    private static final long STOP_MILLIS = 1500;
    private static final long WATCH_MILLIS = 20;
    /** Room for the worker's own threads and GraalPy's. */
    private static final int OWN_THREADS = 24;

    private final OutputStream out = new FileOutputStream(FileDescriptor.out);
    private final BlockingQueue<WorkerFrame> orders = new LinkedBlockingQueue<>();
    private final ExecutorService scripts = scriptThread(STACK_BYTES);
    private final ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();
    private final int maxThreads = Integer.getInteger("tollgate.threads", 1) + OWN_THREADS;

    private WorkerMain() {}

    public static void main(String[] arguments) {
        System.setOut(System.err);
        Thread.setDefaultUncaughtExceptionHandler((thread, problem) -> halt(problem));
        WorkerMain worker = new WorkerMain();
        new Thread(worker::readOrders, "orders").start();
        try {
            worker.serve();
        } catch (IOException | InterruptedException | ExecutionException e) {
            halt(e);
        }
    }

    private void serve() throws IOException, InterruptedException, ExecutionException {
        Interpreters factory = new Interpreters();
        WorkerHeap heap = new WorkerHeap();
        for (boolean first = true; ; first = false) {
            Interpreter interpreter =
                    scripts.submit(() -> new Interpreter(factory, this::send)).get();
            if (first) {
                send(new WorkerFrame(WorkerFrame.READY, ""));
            }
            // A waiting script goes first, and imports only what it needs.
            boolean more = true;
            while (more && orders.isEmpty()) {
                more = scripts.submit(interpreter::preloadNext).get();
            }
            WorkerFrame order = orders.poll(2, TimeUnit.SECONDS);
            if (order == null) {
                heap.shrink();
                order = orders.take();
            }
            if (order.text().contains("setrecursionlimit")) {
                // GraalPy's only limit is the stack, and an interpreter stays on the thread that made it.
                interpreter.destroy();
                ExecutorService deep =
                        scriptThread(Math.min(Runtime.getRuntime().maxMemory(), MAX_STACK_BYTES));
                interpreter =
                        deep.submit(() -> new Interpreter(factory, this::send)).get();
                serve(interpreter, order, deep);
                deep.shutdown();
            } else {
                serve(interpreter, order, scripts);
            }
            if (interpreter.taintedEngine() || heap.isClogged()) {
                Runtime.getRuntime().halt(0);
            }
        }
    }

    private static ExecutorService scriptThread(long stackBytes) {
        return Executors.newSingleThreadExecutor(work -> new Thread(null, work, "script", stackBytes));
    }

    private void serve(Interpreter interpreter, WorkerFrame first, ExecutorService thread)
            throws IOException, InterruptedException, ExecutionException {
        Future<?> counting =
                watch.scheduleWithFixedDelay(this::countThreads, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
        Future<?> running = CompletableFuture.completedFuture(null);
        for (WorkerFrame order = first; order.kind() != WorkerFrame.RESET; order = orders.take()) {
            String text = order.text();
            if (order.kind() == WorkerFrame.RUN) {
                send(new WorkerFrame(WorkerFrame.STARTED, ""));
                running = thread.submit(() -> send(interpreter.run(text)));
            } else {
                interpreter.answer(text);
            }
        }
        // Some built-ins, such as a huge power, never look whether they were cancelled.
        Future<?> lastResort = watch.schedule(() -> Runtime.getRuntime().halt(0), STOP_MILLIS, TimeUnit.MILLISECONDS);
        interpreter.destroy();
        running.get();
        lastResort.cancel(false);
        counting.cancel(false);
    }

    private void countThreads() {
        if (Thread.activeCount() > maxThreads) {
            send(new WorkerFrame(WorkerFrame.GONE, "threads"));
            Runtime.getRuntime().halt(0);
        }
    }

    private void readOrders() {
        DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(FileDescriptor.in)));
        try {
            for (WorkerFrame order = WorkerFrame.read(in, Integer.MAX_VALUE);
                    order != null;
                    order = WorkerFrame.read(in, Integer.MAX_VALUE)) {
                orders.add(order);
            }
        } catch (IOException e) {
            halt(e);
        }
        Runtime.getRuntime().halt(0);
    }

    private synchronized void send(WorkerFrame frame) {
        try {
            frame.write(out);
        } catch (IOException e) {
            halt(e);
        }
    }

    private static void halt(Throwable problem) {
        System.err.println(problem);
        Runtime.getRuntime().halt(1);
    }
}

package dev.tollgate.shell.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.thread.Threads;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The process that keeps one run's files. It ends when its input does, so also when the server is killed. */
final class FolderHolder {
    private static final Logger LOG = LoggerFactory.getLogger(FolderHolder.class);
    private static final String READY = "ready ";

    private final String name = "tollgate-" + UUID.randomUUID();
    /** Ends with an empty value. */
    private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>(1000);

    private final Process process;
    private String pid = "";
    private @Nullable SpareSandbox spare;
    private boolean released;

    private FolderHolder(ShellIsolation isolation) throws IOException {
        process = isolation.holder(name).redirectErrorStream(true).start();
    }

    static FolderHolder start(ShellIsolation isolation) throws IOException, InterruptedException {
        FolderHolder holder = new FolderHolder(isolation);
        Threads.start("shell-holder", holder::listen);
        try {
            holder.pid = holder.await(READY, ShellLimits.START).substring(READY.length());
            return holder;
        } catch (IOException | InterruptedException e) {
            holder.close();
            throw e;
        }
    }

    String name() {
        return name;
    }

    String pid() {
        return pid;
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Sends an empty line, and tells whether the answer came. */
    boolean prompt(String answer) throws InterruptedException {
        try {
            process.getOutputStream().write('\n');
            process.getOutputStream().flush();
            await(answer, Duration.ofSeconds(10));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    synchronized void prepareSpare(ProcessBuilder command) {
        if (spare == null && !released) {
            spare = new SpareSandbox(command);
        }
    }

    synchronized Optional<Process> takeSpare() {
        Optional<Process> taken = spare == null ? Optional.empty() : spare.take();
        spare = null;
        return taken;
    }

    /** Starts its end, without waiting. */
    synchronized void release() {
        released = true;
        if (spare != null) {
            spare.discard();
            spare = null;
        }
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            LOG.debug("A working folder's holder has ended already: {}", e.toString());
        }
    }

    void close() {
        release();
        try {
            if (!process.waitFor(10, TimeUnit.SECONDS)) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private String await(String start, Duration bound) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + bound.toNanos();
        StringBuilder said = new StringBuilder();
        while (true) {
            Optional<String> line = lines.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (line == null) {
                throw new IOException(said + "There was no answer within " + Durations.format(bound) + ".");
            }
            if (line.isEmpty()) {
                throw new IOException(said.toString().strip());
            }
            if (line.get().startsWith(start)) {
                return line.get();
            }
            said.append(line.get()).append('\n');
        }
    }

    private void listen() {
        try (BufferedReader in = process.inputReader(UTF_8)) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                lines.offer(Optional.of(line));
            }
        } catch (IOException e) {
            LOG.debug("A working folder's holder closed its output: {}", e.toString());
        }
        lines.offer(Optional.empty());
    }
}

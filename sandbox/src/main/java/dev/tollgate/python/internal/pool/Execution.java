package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.python.internal.wire.Frame;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows one script in one worker, and holds it to its limits. A script can forge any frame that is read here. */
final class Execution {
    /** What the script left behind. */
    enum Remains {
        /** An interpreter that could run another script. */
        INTERPRETER,
        /** A worker whose interpreter must go. */
        WORKER,
        NOTHING
    }

    private static final int ERROR_CHARACTERS = 16_000;
    private static final long TOOL_STOP_MILLIS = 500;
    private static final String CRASH =
            "The interpreter stopped before the script had ended: it crashed, or the script made it exit.";

    private final Worker worker;
    private final Limits limits;
    private final Caller caller;
    private final Output output;
    private final FigureImages images = new FigureImages();
    private @Nullable Thread toolCall;
    private boolean over;
    private Remains remains = Remains.NOTHING;

    Execution(Worker worker, Limits limits, Caller caller) {
        this.worker = worker;
        this.limits = limits;
        this.caller = caller;
        this.output = new Output(limits.output().bytes(), caller::printed);
    }

    static Frame request(Script script, Limits limits) {
        return new Frame(
                Frame.RUN,
                Json.write(Json.object(
                        "code", script.code(),
                        "globals", script.globals(),
                        "tools", script.tools(),
                        "strict", script.strictJson(),
                        "max_output", limits.output().bytes(),
                        "max_arguments", Limits.TOOL_ARGUMENTS.bytes(),
                        "max_images", Limits.IMAGES,
                        "max_image_bytes", Limits.IMAGE_BYTES.bytes(),
                        "max_threads", limits.threads())));
    }

    /** Hands the request over. False means that no line of the script has run. */
    static boolean begin(Worker worker, Frame request, long deadline) throws InterruptedException {
        if (worker.hasEnded()) {
            return false;
        }
        worker.send(request);
        for (Frame frame = worker.next(deadline); frame != null; frame = worker.next(deadline)) {
            if (frame.kind() == Frame.STARTED) {
                return true;
            }
            if (frame.kind() == Frame.GONE && worker.hasEnded()) {
                return false;
            }
        }
        return false;
    }

    Remains remains() {
        return remains;
    }

    Outcome follow() throws InterruptedException {
        long deadline = System.nanoTime() + limits.timeout().toNanos();
        try {
            for (Frame frame = worker.next(deadline); frame != null; frame = worker.next(deadline)) {
                Outcome outcome = take(frame);
                if (outcome != null) {
                    return outcome;
                }
            }
            return end(Remains.NOTHING, null, limits.explain("time"));
        } catch (InterruptedException e) {
            remains = Remains.WORKER;
            throw e;
        } finally {
            stopToolCall();
        }
    }

    private @Nullable Outcome take(Frame frame) {
        return switch (frame.kind()) {
            case Frame.STDOUT, Frame.STDERR ->
                output.add(frame.payload(), frame.kind() == Frame.STDERR)
                        ? null
                        : end(Remains.WORKER, null, limits.explain("output"));
            case Frame.IMAGE -> {
                images.add(frame.text());
                yield null;
            }
            case Frame.CALL -> startToolCall(frame) ? null : end(Remains.NOTHING, null, CRASH);
            case Frame.DONE -> done(frame.text());
            case Frame.GONE -> {
                String limit = limits.explain(frame.text());
                yield end(Remains.WORKER, null, limit.isEmpty() ? CRASH : limit);
            }
            default -> end(Remains.NOTHING, null, CRASH);
        };
    }

    private Outcome done(String json) {
        Map<String, Object> report;
        try {
            report = Json.parseObject(json);
        } catch (IllegalArgumentException e) {
            return end(Remains.NOTHING, null, CRASH);
        }
        Remains left =
                Boolean.TRUE.equals(report.get("busy")) || isCallingTool() ? Remains.WORKER : Remains.INTERPRETER;
        if (report.get("error") instanceof String error) {
            return end(left, null, shorten(error) + limits.explain(Json.string(report, "limit")));
        }
        String value = report.get("value") instanceof String text ? text : null;
        if (value != null && value.getBytes(UTF_8).length > output.room()) {
            return end(left, null, limits.explain("output"));
        }
        return end(left, value, null);
    }

    private static String shorten(String error) {
        int half = ERROR_CHARACTERS / 2;
        return error.length() <= ERROR_CHARACTERS
                ? error
                : error.substring(0, half) + "\n[...]\n" + error.substring(error.length() - half);
    }

    private synchronized boolean isCallingTool() {
        return toolCall != null;
    }

    /** The call gets its own thread, so that the script's deadline holds while it waits. */
    private synchronized boolean startToolCall(Frame frame) {
        if (toolCall != null || frame.payload().length > Limits.TOOL_ARGUMENTS.bytes()) {
            return false;
        }
        toolCall = Threads.start("python-tool", () -> answer(caller.callTool(frame.text())));
        return true;
    }

    /** An answer that comes after the end is dropped: the worker may by then be serving someone else. */
    private synchronized void answer(String json) {
        toolCall = null;
        if (!over) {
            worker.send(new Frame(Frame.ANSWER, json));
        }
    }

    /** Waits a moment, so that the call is recorded as stopped before its parent is. */
    private void stopToolCall() throws InterruptedException {
        Thread call;
        synchronized (this) {
            over = true;
            call = toolCall;
        }
        if (call != null) {
            call.interrupt();
            call.join(TOOL_STOP_MILLIS);
        }
    }

    private Outcome end(Remains left, @Nullable String value, @Nullable String error) {
        remains = left;
        return new Outcome(output.finish(), value, error, images.accepted(), images.notes());
    }
}

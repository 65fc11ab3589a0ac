package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.python.internal.wire.WorkerFrame;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows one script in one worker, and holds it to its limits. A script can forge any frame that is read here. */
final class ScriptExecution {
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

    private final PythonWorker worker;
    private final ScriptLimits limits;
    private final ScriptToolCaller caller;
    private final ScriptOutput output;
    private final FigureImages images = new FigureImages();
    private @Nullable Thread toolCall;
    private boolean over;
    private Remains remains = Remains.NOTHING;

    ScriptExecution(PythonWorker worker, ScriptLimits limits, ScriptToolCaller caller) {
        this.worker = worker;
        this.limits = limits;
        this.caller = caller;
        this.output = new ScriptOutput(limits.output().bytes(), caller::printed);
    }

    static WorkerFrame request(Script script, ScriptLimits limits) {
        return new WorkerFrame(
                WorkerFrame.RUN,
                Json.write(Json.object(
                        "code", script.code(),
                        "globals", script.globals(),
                        "tools", script.tools(),
                        "strict", script.strictJson(),
                        "max_output", limits.output().bytes(),
                        "max_arguments", ScriptLimits.TOOL_ARGUMENTS.bytes(),
                        "max_images", ScriptLimits.IMAGES,
                        "max_image_bytes", ScriptLimits.IMAGE_BYTES.bytes(),
                        "max_threads", limits.threads())));
    }

    /** Hands the request over. False means that no line of the script has run. */
    static boolean begin(PythonWorker worker, WorkerFrame request, long deadline) throws InterruptedException {
        if (worker.hasEnded()) {
            return false;
        }
        worker.send(request);
        for (WorkerFrame frame = worker.next(deadline); frame != null; frame = worker.next(deadline)) {
            if (frame.kind() == WorkerFrame.STARTED) {
                return true;
            }
            if (frame.kind() == WorkerFrame.GONE && worker.hasEnded()) {
                return false;
            }
        }
        return false;
    }

    Remains remains() {
        return remains;
    }

    ScriptOutcome follow() throws InterruptedException {
        long deadline = System.nanoTime() + limits.timeout().toNanos();
        try {
            for (WorkerFrame frame = worker.next(deadline); frame != null; frame = worker.next(deadline)) {
                ScriptOutcome outcome = take(frame);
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

    private @Nullable ScriptOutcome take(WorkerFrame frame) {
        return switch (frame.kind()) {
            case WorkerFrame.STDOUT, WorkerFrame.STDERR ->
                output.add(frame.payload(), frame.kind() == WorkerFrame.STDERR)
                        ? null
                        : end(Remains.WORKER, null, limits.explain("output"));
            case WorkerFrame.IMAGE -> {
                images.add(frame.text());
                yield null;
            }
            case WorkerFrame.CALL -> startToolCall(frame) ? null : end(Remains.NOTHING, null, CRASH);
            case WorkerFrame.DONE -> done(frame.text());
            case WorkerFrame.GONE -> {
                String limit = limits.explain(frame.text());
                yield end(Remains.WORKER, null, limit.isEmpty() ? CRASH : limit);
            }
            default -> end(Remains.NOTHING, null, CRASH);
        };
    }

    private ScriptOutcome done(String json) {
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
    private synchronized boolean startToolCall(WorkerFrame frame) {
        if (toolCall != null || frame.payload().length > ScriptLimits.TOOL_ARGUMENTS.bytes()) {
            return false;
        }
        toolCall = Threads.start("python-tool", () -> answer(caller.callTool(frame.text())));
        return true;
    }

    /** An answer that comes after the end is dropped: the worker may by then be serving someone else. */
    private synchronized void answer(String json) {
        toolCall = null;
        if (!over) {
            worker.send(new WorkerFrame(WorkerFrame.ANSWER, json));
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

    private ScriptOutcome end(Remains left, @Nullable String value, @Nullable String error) {
        remains = left;
        return new ScriptOutcome(output.finish(), value, error, images.accepted(), images.notes());
    }
}

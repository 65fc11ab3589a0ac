package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.python.internal.wire.Frame;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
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
    private final List<String> images = new ArrayList<>();
    private long imageRoom = Limits.IMAGE_BYTES.bytes();
    private int imagesDropped;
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
                addImage(frame.payload());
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

    private void addImage(byte[] base64) {
        byte[] png;
        try {
            png = Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            png = new byte[0];
        }
        boolean isPng = png.length > 8 && png[0] == (byte) 0x89 && png[1] == 'P' && png[2] == 'N' && png[3] == 'G';
        if (isPng && images.size() < Limits.IMAGES && png.length <= imageRoom) {
            imageRoom -= png.length;
            images.add(Base64.getEncoder().encodeToString(png));
        } else {
            imagesDropped++;
        }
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
        Outcome outcome = new Outcome(output.finish(), value, error, List.copyOf(images), List.of());
        return imagesDropped == 0
                ? outcome
                : outcome.withNote("Figures left out: " + imagesDropped + ". The limit is " + Limits.IMAGES
                        + " figures and " + Limits.IMAGE_BYTES + " in one call. Draw fewer, or smaller ones.");
    }
}

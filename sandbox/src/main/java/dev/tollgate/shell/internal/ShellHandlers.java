package dev.tollgate.shell.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ByteSize;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Durations;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What the shell's tools do. Files are read and written from inside the sandbox, so no path or link leads out of it. */
final class ShellHandlers {
    /** Room for the line with the file's size. */
    private static final int SIZE_LINE = 24;

    private final ShellIsolation isolation;
    private final ShellLimits limits;
    private final WorkingFolders folders;

    ShellHandlers(ShellIsolation isolation, ShellLimits limits, WorkingFolders folders) {
        this.isolation = isolation;
        this.limits = limits;
        this.folders = folders;
    }

    ToolResult run(Map<String, Object> arguments, ToolContext context) throws InterruptedException {
        String command = Json.string(arguments, "command");
        byte[] bytes =
                encode("command", command, ShellLimits.COMMAND.bytes(), "Write a script to a file, and run that.");
        if (command.indexOf(0) >= 0) {
            throw ToolException.invalidArguments("A command cannot hold a NUL character. Write it as printf '\\0'.");
        }
        List<String> notes = new ArrayList<>();
        return call(context, ShellIsolation.RUN, bytes, notes, call -> {
            String output = call.output().text("stdout", notes);
            String errors = call.errors().text("stderr", notes);
            if (call.limit() != null) {
                return stopped(
                        call,
                        "\nIts output until then: " + Json.write(Json.object("stdout", output, "stderr", errors)));
            }
            if (call.status() == 137) {
                notes.add("Exit code 137 means that it was killed, perhaps at the memory limit of " + limits.memory()
                        + ".");
            }
            return ToolResult.from(Json.object("exit_code", call.status(), "stdout", output, "stderr", errors));
        });
    }

    ToolResult write(Map<String, Object> arguments, ToolContext context) throws InterruptedException {
        byte[] path = pathLine(arguments);
        byte[] content = encode(
                "content", Json.string(arguments, "content"), limits.disk().bytes(), "No more fits in the folder.");
        byte[] input = ByteBuffer.allocate(path.length + content.length)
                .put(path)
                .put(content)
                .array();
        return call(
                context,
                List.of("write"),
                input,
                new ArrayList<>(),
                call -> failed(call, "written")
                        .orElseGet(() -> ToolResult.text("Wrote " + content.length + " bytes.")));
    }

    ToolResult read(Map<String, Object> arguments, ToolContext context) throws InterruptedException {
        double asked = arguments.get("offset") instanceof Number number ? number.doubleValue() : 0;
        if (asked < 0 || asked > 1e15) {
            throw ToolException.invalidArguments("offset must be between 0 and the file's size.");
        }
        long offset = (long) asked;
        int most = limits.outputBytes() - SIZE_LINE;
        List<String> notes = new ArrayList<>();
        List<String> part = List.of("read", Long.toString(offset + 1), Integer.toString(most));
        return call(
                context,
                part,
                pathLine(arguments),
                notes,
                call -> failed(call, "read").orElseGet(() -> {
                    byte[] bytes = call.output().bytes();
                    String sizeLine = new String(bytes, 0, Math.min(bytes.length, SIZE_LINE), UTF_8)
                            .lines()
                            .findFirst()
                            .orElse("");
                    long size = Long.parseLong(sizeLine.strip());
                    if (offset > size) {
                        return ToolResult.error(
                                ErrorCode.INVALID_ARGUMENTS, "offset is past the file's " + size + " bytes.");
                    }
                    int start = sizeLine.length() + 1;
                    int end = bytes.length;
                    if (offset + end - start < size) {
                        end = CapturedStream.wholeCharacters(bytes, start);
                        notes.add("The file has " + size + " bytes. For more, call again with offset "
                                + (offset + end - start) + ".");
                    }
                    return ToolResult.text(
                            CapturedStream.decode(Arrays.copyOfRange(bytes, start, end), "The file", notes));
                }));
    }

    ToolResult reset(ToolContext context) throws InterruptedException {
        folders.reset(owner(context));
        return ToolResult.text("This run's files are deleted.");
    }

    private ToolResult call(
            ToolContext context,
            List<String> arguments,
            byte[] input,
            List<String> notes,
            Function<ShellCall, ToolResult> answer)
            throws InterruptedException {
        ToolResult result;
        try (WorkingFolders.Turn turn = folders.take(owner(context))) {
            FolderHolder holder = turn.holder(notes);
            ShellCall call = ShellCall.run(isolation, holder, limits, arguments, input);
            if (holder.isAlive()) {
                isolation.prepare(holder);
            }
            result = holder.isAlive()
                    ? answer.apply(call)
                    : ToolResult.error(
                            ErrorCode.UNAVAILABLE,
                            "The sandbox ended during the call, and this run's files are lost. Call again for a new one.");
        } catch (IOException e) {
            result = ToolResult.error(ErrorCode.UNAVAILABLE, "The shell's sandbox did not start: " + e.getMessage());
        }
        return result.withNotes(notes);
    }

    private Optional<ToolResult> failed(ShellCall call, String verb) {
        if (call.limit() != null) {
            return Optional.of(stopped(call, ""));
        }
        return call.status() == 0
                ? Optional.empty()
                : Optional.of(ToolResult.error(
                        ErrorCode.TOOL_FAILED,
                        "The file was not " + verb + ". "
                                + new String(call.errors().bytes(), UTF_8).strip()));
    }

    private ToolResult stopped(ShellCall call, String output) {
        boolean late = call.limit() == ShellCall.Limit.TIME;
        String limit =
                late ? "time limit of " + Durations.format(limits.timeout()) : "memory limit of " + limits.memory();
        return ToolResult.error(
                late ? ErrorCode.TIMEOUT : ErrorCode.TOOL_FAILED,
                "The command and all that it started were ended at the " + limit
                        + ". The run's files are kept; do the work in smaller steps." + output);
    }

    private static WorkingFolders.Owner owner(ToolContext context) {
        return new WorkingFolders.Owner(context.principal().name(), context.run());
    }

    private static byte[] pathLine(Map<String, Object> arguments) {
        String path = Json.string(arguments, "path");
        if (path.isEmpty() || path.endsWith("/") || path.indexOf(0) >= 0 || path.indexOf('\n') >= 0) {
            throw ToolException.invalidArguments(
                    "path must name a file, such as src/main.sh, with no line break or NUL.");
        }
        return encode("path", path + "\n", ShellLimits.PATH_BYTES, "Use a shorter one.");
    }

    private static byte[] encode(String name, String text, long limit, String wayOut) {
        byte[] bytes = text.getBytes(UTF_8);
        if (bytes.length > limit) {
            throw ToolException.invalidArguments(
                    name + " has " + bytes.length + " bytes, and the limit is " + new ByteSize(limit) + ". " + wayOut);
        }
        if (!new String(bytes, UTF_8).equals(text)) {
            throw ToolException.invalidArguments(name + " has half of a surrogate pair. Send whole characters.");
        }
        return bytes;
    }
}

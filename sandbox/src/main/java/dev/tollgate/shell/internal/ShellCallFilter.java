package dev.tollgate.shell.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.isolation.internal.SandboxResources;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The seccomp program for commands: the cpython engine's list of system calls, widened to let programs start. */
final class ShellCallFilter {
    private static final int LOAD = 0x20;
    private static final int AND = 0x54;
    private static final int IF_EQUAL = 0x15;
    private static final int RETURN = 0x06;
    private static final int ALLOW = 0x7FFF0000;
    private static final int KILL = 0x80000000;
    private static final int EPERM = 0x50001;
    private static final int ENOSYS = 0x50026;
    private static final int ENOTSUP = 0x5005F;
    private static final int CLONE_NEWUSER = 0x10000000;

    private ShellCallFilter() {}

    /** The program as a format for {@code printf}, since Java can hand a child no further descriptor. */
    static String escaped() {
        String machine = System.getProperty("os.arch");
        boolean arm = machine.equals("aarch64");
        if (!arm && !machine.equals("amd64")) {
            throw new ConfigException("There is no system call filter for " + machine
                    + "; only for 64-bit x86 and Arm. Set image, to run commands in a container.");
        }
        Map<String, List<String>> rows = new LinkedHashMap<>();
        Stream.of("/dev/tollgate/python/internal/wire/syscalls.txt", "syscalls.txt")
                .flatMap(table ->
                        SandboxResources.read(ShellCallFilter.class, table).lines())
                .filter(line -> !line.startsWith("#"))
                .map(line -> List.of(line.split(" +", -1)))
                .forEach(row -> rows.put(row.get(0), row));
        List<String> program = new ArrayList<>(
                List.of(step(LOAD, 4), jump(arm ? 0xC00000B7 : 0xC000003E, 1, 0), step(RETURN, KILL), step(LOAD, 0)));
        for (List<String> row : rows.values()) {
            String number = row.get(arm ? 3 : 2);
            if (!number.equals("-")) {
                List<String> rule = rule(row.get(1));
                program.add(jump(Integer.parseInt(number), 0, rule.size()));
                program.addAll(rule);
            }
        }
        program.add(step(RETURN, ENOSYS));
        return String.join("", program);
    }

    private static List<String> rule(String name) {
        return switch (name) {
            case "allow" -> List.of(step(RETURN, ALLOW));
            case "refuse" -> List.of(step(RETURN, EPERM));
            case "unsupported" -> List.of(step(RETURN, ENOTSUP));
            // In a user namespace of its own, a command could mount a folder without a limit.
            case "same_user" -> onlyIf(0, CLONE_NEWUSER, 0);
            // IPv4 and IPv6 reach only the sandbox's loopback. A Unix socket could reach a server through a mount.
            case "internet" -> onlyIf(0, ~8, 2);
            // Shared anonymous pages outlive their mapping, and so escape the memory limit.
            case "private_memory" ->
                List.of(step(LOAD, 40), step(AND, 0x21), jump(0x21, 1, 0), step(RETURN, ALLOW), step(RETURN, EPERM));
            case "stream_pair" -> onlyIf(1, 0xF, 1);
            default -> throw new IllegalStateException("The shell has no system call rule " + name + ".");
        };
    }

    private static List<String> onlyIf(int argument, int mask, int value) {
        return List.of(
                step(LOAD, 16 + 8 * argument),
                step(AND, mask),
                jump(value, 1, 0),
                step(RETURN, EPERM),
                step(RETURN, ALLOW));
    }

    private static String step(int code, int operand) {
        return encode(code, 0, 0, operand);
    }

    private static String jump(int value, int skipIfEqual, int skipOtherwise) {
        return encode(IF_EQUAL, skipIfEqual, skipOtherwise, value);
    }

    private static String encode(int code, int skipIfTrue, int skipIfFalse, int operand) {
        StringBuilder text = new StringBuilder();
        for (int value :
                new int[] {code, 0, skipIfTrue, skipIfFalse, operand, operand >> 8, operand >> 16, operand >> 24}) {
            text.append('\\').append(Integer.toOctalString(value & 0xFF));
        }
        return text.toString();
    }
}

package dev.tollgate.shell;

import dev.tollgate.gate.Gate;
import java.util.Map;

/** A server to kill while its command sleeps. Arguments: the seconds, and an image or nothing. */
public final class SleepingServer {
    private SleepingServer() {}

    public static void main(String[] arguments) {
        ShellToolset.Builder shell = ShellToolset.builder();
        if (!arguments[1].isEmpty()) {
            shell.image(arguments[1]).runtime("podman");
        }
        Gate.builder()
                .inMemoryStore()
                .toolset(shell.build())
                .build()
                .call("run_command", Map.of("command", "setsid sleep " + arguments[0] + " & sleep 1000"));
    }
}

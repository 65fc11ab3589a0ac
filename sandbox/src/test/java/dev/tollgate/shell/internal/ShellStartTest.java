package dev.tollgate.shell.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ShellStartTest {
    @Test
    void shellRefusesToStartWithoutIsolation() {
        assertThatThrownBy(() -> start(Optional.empty()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("apt install bubblewrap");
        assertThatThrownBy(() -> start(Optional.of(Path.of("/bin/false"))))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("does not start without isolation", "user namespaces");
    }

    @Test
    void imageCannotBeAnOptionOfTheRuntime() {
        assertThatThrownBy(() -> new ShellConfig("--rm", null, null, null, null, null, null, null, null, null))
                .hasMessageContaining("not the name of an image");
    }

    private static void start(Optional<Path> bubblewrap) {
        ShellConfig config = new ShellConfig(null, null, null, null, null, null, null, null, null, null);
        Gate.builder()
                .inMemoryStore()
                .toolset(new RunCommandToolset(config, bubblewrap))
                .build()
                .close();
    }
}

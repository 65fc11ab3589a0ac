package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.ToolsetType;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @Test
    void listingToolsStartsNoProcessAndIsReadOnly() {
        try (Gate gate = Pythons.gate(PythonToolset.builder())) {
            assertThat(gate.tools()).singleElement().satisfies(tool -> {
                assertThat(tool.isReadOnly()).isTrue();
                assertThat(tool.description()).contains("GraalPy", "30s", "512MiB");
                assertThat(tool.timeout().orElseThrow()).isGreaterThan(Duration.ofSeconds(60));
            });
            assertThat(ProcessHandle.current().children()).isEmpty();
        }
    }

    @Test
    void typeIsRegistered() {
        assertThat(ServiceLoader.load(ToolsetType.class).stream()
                        .map(type -> type.get().name()))
                .contains("python");
    }

    @Test
    void unusableSettingsAreRefusedAtStartUp(@TempDir Path folder) {
        assertRefused(Pythons.graalpy().timeout(Duration.ZERO), "timeout must be between 1ms and 1d");
        assertRefused(Pythons.graalpy().memory(new ByteSize(512)), "memory must be between 32MiB");
        assertRefused(Pythons.graalpy().maxConcurrent(0), "max_concurrent must be between 1");
        assertRefused(Pythons.graalpy().mount("../up", folder), "cannot name a mount");
        assertRefused(Pythons.graalpy().mount("data", folder.resolve("absent")), "is not a folder");
        assertRefused(Pythons.graalpy().tools("absent"), "There is no tool \"absent\"");
        assertRefused(Pythons.graalpy().tools(Pythons.TOOL), "cannot call the Python sandbox");
        assertRefused(PythonToolset.builder().cpython(folder.resolve("python")), "does not run as Python 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--pre", "./local", "pet @ file:///pet", "pet-1.tar.gz", "pet; true", ""})
    void dependencyIsOnlyANameAndAVersion(String dep) {
        assertThatThrownBy(() -> PythonToolset.builder().deps(dep).build())
                .hasMessageContaining("is not a package name");
    }

    @Test
    void scriptCannotCallASecondSandbox() {
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(
                        "first",
                        "",
                        Pythons.cpython().tools("b_" + Pythons.TOOL).build())
                .toolset("second", "b_", Pythons.cpython().build())
                .build()) {
            assertThat(gate.call(Pythons.call("tools.b_run_python_code('1')")).text())
                    .contains("ToolError: A script cannot call the Python sandbox");
        }
    }

    private static void assertRefused(PythonToolset.Builder python, String message) {
        assertThatThrownBy(() -> Pythons.gate(python).close())
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }
}

package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ToolException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PythonSandboxTest {
    @Test
    void evaluatesSeveralScriptsAndLeavesNoWorker() {
        PythonSandbox python = PythonSandbox.open();
        try (python) {
            PythonSandbox.Result sum = python.eval(
                    "x = 1\nprint('adding')\n{'sum': sum(n), 'odd': float('inf')}", Map.of("n", List.of(1, 2)));
            assertThat(sum.isSuccess()).isTrue();
            assertThat(sum.output()).containsExactly("adding");
            assertThat(sum.value()).isEqualTo(Map.of("sum", 3L, "odd", "Infinity"));
            assertThat(python.eval("'12'").value()).isEqualTo("12");
            assertThat(python.eval("x").error().orElseThrow()).contains("NameError");
        }
        assertThatThrownBy(() -> python.eval("1"))
                .isInstanceOf(ToolException.class)
                .hasMessageContaining("closed");
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    @Test
    void keptStateExpiresWhenIdle() {
        try (PythonSandbox python =
                PythonSandbox.open(Pythons.cpython().keepState(true).stateIdleTimeout(Duration.ofMillis(1)))) {
            python.eval("x = 1");
            long idleUntil = System.currentTimeMillis() + 2;
            while (System.currentTimeMillis() <= idleUntil) {
                Thread.onSpinWait();
            }
            PythonSandbox.Result later = python.eval("x");
            assertThat(later.isSuccess()).isFalse();
            assertThat(later.notes()).singleElement().asString().contains("not used for 1ms");
        }
    }

    @Test
    void stateWithRunningThreadsIsNotKeptButThatWithAnIdleExecutorIs() {
        try (PythonSandbox python = PythonSandbox.open(Pythons.cpython().keepState(true))) {
            assertThat(python.eval("import asyncio\nx = await asyncio.to_thread(abs, -1)")
                            .notes())
                    .isEmpty();
            assertThat(python.eval("await asyncio.to_thread(abs, -x)").value()).isEqualTo(1L);
            assertThat(python.eval(
                                    "import threading\nthreading.Thread(target=threading.Event().wait, daemon=True).start()")
                            .notes())
                    .singleElement()
                    .asString()
                    .contains("left threads running");
        }
    }
}

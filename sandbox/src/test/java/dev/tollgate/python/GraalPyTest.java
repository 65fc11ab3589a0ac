package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.text.Resources;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class GraalPyTest extends EngineContract {
    @Override
    PythonToolset.Builder engine() {
        return Pythons.graalpy();
    }

    /** Calls without a pause take about a tenth of a second each. */
    @Override
    int manyCalls() {
        return "true".equals(System.getenv("CI")) ? 1000 : 40;
    }

    @Test
    void standardModulesThatAreMissingAreThoseInTheManual() throws IOException {
        String text = run(Resources.text(GraalPyTest.class, "missing_modules.py"));
        String manual = Files.readString(Needs.projectRoot().resolve("docs/python.md"));
        assertThat(text).contains("success");
        assertThat(manual.replaceAll("\\s+", " "))
                .contains("| `graalpy` | " + text.lines().toList().get(2) + " |");
    }
}

package dev.tollgate.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.testkit.Needs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("judge")
class ContainerShellTest extends ShellContract {
    private static final String IMAGE = "localhost/tollgate-test-base";

    static String image() throws Exception {
        Needs.program("podman");
        Needs.program("busybox");
        if (new ProcessBuilder("podman", "image", "exists", IMAGE).start().waitFor() != 0) {
            Process maker = new ProcessBuilder(
                            Needs.projectRoot().resolve(".ci/base-image").toString(), IMAGE)
                    .redirectErrorStream(true)
                    .start();
            String said = new String(maker.getInputStream().readAllBytes(), UTF_8);
            assertThat(maker.waitFor()).as(said).isZero();
        }
        return IMAGE;
    }

    @Override
    ShellToolset.Builder shell() throws Exception {
        return ShellToolset.builder().image(image()).runtime("podman");
    }

    @Override
    String connect(int port) {
        return "nc 127.0.0.1 " + port;
    }

    @Test
    void missingImageStopsTheStart() throws Exception {
        ShellToolset.Builder shell = shell().image("localhost/tollgate-absent");
        assertThatThrownBy(() -> gate(shell))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("podman pull localhost/tollgate-absent");
    }
}

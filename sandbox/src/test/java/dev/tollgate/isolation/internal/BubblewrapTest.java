package dev.tollgate.isolation.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BubblewrapTest {
    @TempDir
    Path folder;

    @Test
    void scratchIsSizedByABubblewrapThatHasNoSizeOption() throws IOException {
        Path old = Files.writeString(folder.resolve("bwrap"), """
                #!/bin/sh
                for word; do case $word in --size|--help) exit 1 ;; esac; done
                exec %s "$@"
                """.formatted(Needs.program("bwrap")));
        assertThat(old.toFile().setExecutable(true)).isTrue();
        ProcessBuilder fill = new Bubblewrap(old, 1 << 20)
                .expose(Path.of("/bin"))
                .run(List.of("/bin/dd", "if=/dev/urandom", "of=big", "bs=64K", "count=32"));
        assertThat(HostPrograms.run(fill, Duration.ofSeconds(30)).output()).contains("No space left", "1048576 bytes");
    }

    @Test
    void remedyNamesAProfileOnlyWhereAppArmorRestricts() throws IOException {
        Path program = Path.of("/opt/bwrap");
        assertThat(Bubblewrap.remedy(Files.writeString(folder.resolve("on"), "1\n"), program))
                .contains("profile bwrap /opt/bwrap", "userns,", "apparmor_parser");
        assertThat(Bubblewrap.remedy(Files.writeString(folder.resolve("off"), "0\n"), program))
                .doesNotContain("AppArmor");
        assertThat(Bubblewrap.remedy(folder.resolve("absent"), program)).doesNotContain("AppArmor");
    }
}

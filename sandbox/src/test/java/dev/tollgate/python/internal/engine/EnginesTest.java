package dev.tollgate.python.internal.engine;

import static dev.tollgate.python.internal.engine.EngineFixtures.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.python.Pythons;
import dev.tollgate.python.internal.pool.ScriptOutcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnginesTest {
    @TempDir
    Path folder;

    @Test
    void cpythonRefusesToStartWithoutWorkingIsolationAndSaysWhy() throws IOException {
        EngineSettings settings =
                settings(EngineName.CPYTHON, Pythons.systemPython().toString(), () -> folder);
        assertThatThrownBy(() -> new PythonEngines(settings, Optional.empty()).choose())
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("apt install bubblewrap");
        Optional<Path> broken = brokenBubblewrap();
        assertThatThrownBy(() -> new PythonEngines(settings, broken).choose())
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("does not start without isolation", "No permissions to create a namespace");
    }

    @Test
    void graalPyStaysClosedWithoutBubblewrapAndWorksWithoutACache() throws Exception {
        Path secret = Files.writeString(folder.resolve("secret"), "hidden");
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.createSymbolicLink(data.resolve("link"), secret);
        EngineSettings settings = new EngineSettings(
                null, null, List.of(), null, null, Map.of("/mnt/data", data), EngineFixtures.LIMITS, () -> {
                    throw new UncheckedIOException(new IOException("read-only"));
                });
        ScriptOutcome outcome = run(new PythonEngines(settings, brokenBubblewrap()).choose(), """
                import os, _socket
                print('LC_ALL' in os.environ, os.listdir('/mnt/data'))
                for attempt in (lambda: open(r'%s'), lambda: open('/mnt/data/link'), _socket.socket, lambda: os.system('true')):
                    try:
                        attempt()
                    except Exception as error:
                        print(type(error).__name__)
                """.formatted(secret));
        assertThat(outcome.output())
                .containsExactly(
                        "False ['link']",
                        "FileNotFoundError",
                        "PermissionError",
                        "UnsupportedOperation",
                        "SystemError");
    }

    @Test
    void damagedCacheFilesAreNotUsed() throws IOException {
        WorkerJvm jvm = new WorkerJvm(WorkerClassPath.find(getClass().getClassLoader()));
        Path file = Files.createDirectories(
                        folder.toRealPath().resolve("graalpy").resolve(jvm.identity()))
                .resolve("classes.jsa");
        Files.writeString(file, "whole");
        assertThat(new GraalPyCache(folder, jvm).files()).isEmpty();
        Path patches = Files.writeString(file.resolveSibling("patches.jar"), "whole too");
        String sum = CacheFiles.checksum(file) + CacheFiles.checksum(patches) + " ";
        Files.writeString(file.resolveSibling("classes.jsa.sum"), sum + "/before/a/move");
        assertThat(new GraalPyCache(folder, jvm).files()).isEmpty();
        Files.writeString(file.resolveSibling("classes.jsa.sum"), sum + file.getParent());
        assertThat(new GraalPyCache(folder, jvm).files()).containsExactly(file, patches);
        Path link = Files.createSymbolicLink(folder.resolve("link"), folder);
        assertThat(new GraalPyCache(link, jvm).files()).containsExactly(file, patches);
        Files.writeString(file, "wh0le");
        assertThat(new GraalPyCache(folder, jvm).files()).isEmpty();
    }

    @Test
    void missingGraalPyIsExplained() throws IOException {
        try (URLClassLoader empty = new URLClassLoader(new URL[0], null)) {
            assertThatThrownBy(() -> WorkerClassPath.find(empty))
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContainingAll("org.graalvm.python:python-language", "engine: cpython");
        }
    }

    @Test
    void virtualEnvironmentWorksAndShowsNothingBesideItself() throws Exception {
        Path venv = folder.resolve("my project/venv");
        String python = Pythons.systemPython().toString();
        assertThat(HostPrograms.run(
                                new ProcessBuilder(python, "-m", "venv", "--without-pip", venv.toString()),
                                Duration.ofMinutes(1))
                        .status())
                .isZero();
        Files.writeString(venv.resolveSibling("secret"), "hidden");
        try (Stream<Path> files = Files.walk(venv)) {
            Files.writeString(
                    files.filter(path -> path.endsWith("site-packages"))
                            .findFirst()
                            .orElseThrow()
                            .resolve("own.py"),
                    "");
        }
        ScriptOutcome outcome = run(
                PythonEngines.choose(
                        settings(EngineName.CPYTHON, venv.resolve("bin/python").toString(), () -> folder)),
                "import os, own, sys\nstr(os.listdir(sys.prefix + '/..'))");
        assertThat(outcome.value()).as(outcome.error()).isEqualTo("['venv']");
    }

    private Optional<Path> brokenBubblewrap() throws IOException {
        Path program = Files.writeString(
                folder.resolve("bwrap"), "#!/bin/sh\necho No permissions to create a namespace\nexit 1\n");
        assertThat(program.toFile().setExecutable(true)).isTrue();
        return Optional.of(program);
    }

    private static EngineSettings settings(EngineName name, String interpreter, Supplier<Path> cache) {
        return new EngineSettings(name, interpreter, List.of(), null, null, Map.of(), EngineFixtures.LIMITS, cache);
    }
}

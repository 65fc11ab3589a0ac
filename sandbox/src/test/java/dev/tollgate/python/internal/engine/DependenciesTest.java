package dev.tollgate.python.internal.engine;

import static dev.tollgate.python.internal.engine.EngineFixtures.run;
import static dev.tollgate.python.internal.engine.EngineFixtures.wheel;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.tollgate.ConfigException;
import dev.tollgate.python.Pythons;
import dev.tollgate.python.internal.pool.PythonEngine;
import dev.tollgate.python.internal.pool.ScriptOutcome;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every source here is a folder or a loopback index of the test's own. */
class DependenciesTest {
    private static final String PURE = "py3-none-any";
    private static final String NATIVE =
            "py3-none-linux_" + (System.getProperty("os.arch").equals("amd64") ? "x86_64" : "aarch64");

    @TempDir
    Path folder;

    private Path wheels;
    private Path python;

    @BeforeEach
    void offerWheels() throws IOException {
        python = Pythons.systemPython();
        Needs.that(HostPython.find(python.toString(), List.of()).hasPip(), "python3-pip");
        wheels = Files.createDirectory(folder.resolve("my wheels"));
        wheel(wheels, "tgpet", "1.0", PURE, "tgleash");
        wheel(wheels, "tgleash", "2.0", PURE);
        wheel(wheels, "tgfast", "1.0", PURE);
        wheel(wheels, "tgfast", "2.0", NATIVE);
    }

    @Test
    void pureDependenciesStayOnGraalPyAndAreReadOnly() throws Exception {
        PythonEngine engine = PythonEngines.choose(settings(null, null, "tgpet>=1"));
        assertThat(engine.describe()).contains("GraalPy");
        ScriptOutcome outcome =
                run(engine, "import tgpet, tgleash\nprint(tgpet.version, tgleash.version)\nopen(tgpet.__file__, 'a')");
        assertThat(outcome.output()).containsExactly("1.0 2.0");
        assertThat(outcome.error()).contains("Read-only");
    }

    @Test
    void nativeDependencySelectsCPythonAndNotAnOldPureRelease() throws Exception {
        PythonEngine engine = PythonEngines.choose(settings(null, null, "tgfast"));
        assertThat(engine.describe()).contains("CPython");
        ScriptOutcome outcome = run(engine, "import tgfast\nprint(tgfast.version)\nopen(tgfast.__file__, 'a')");
        assertThat(outcome.output()).containsExactly("2.0");
        assertThat(outcome.error()).contains("Read-only");
    }

    @Test
    void nativeDependencyWithoutIsolationSaysWhatToInstall() {
        assertThatThrownBy(() -> new PythonEngines(settings(null, null, "tgfast==2.0"), Optional.empty()).choose())
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("tgfast", "native code", "apt install bubblewrap");
    }

    @Test
    void packageThatTheInterpreterHasNeedsNoInstall() throws Exception {
        Needs.that(HostPython.find(python.toString(), List.of()).hasAll(List.of("numpy")), "python3-numpy");
        assertThat(run(PythonEngines.choose(settings(null, null, "NumPy")), "import numpy\nnumpy.ones(2).sum()")
                        .value())
                .isEqualTo("2.0");
        assertThat(folder.resolve("cache")).doesNotExist();
        wheel(wheels, "tgplot", "1.0", PURE, "numpy>=1");
        assertThat(run(PythonEngines.choose(settings(EngineName.CPYTHON, null, "tgplot")), "import tgplot, numpy\n1")
                        .value())
                .isEqualTo("1");
    }

    @Test
    void sourceDistributionIsNeverBuilt() throws IOException {
        Files.writeString(wheels.resolve("tgsource-1.0.tar.gz"), "");
        assertThatThrownBy(() -> run(PythonEngines.choose(settings(EngineName.CPYTHON, null, "tgsource")), "1"))
                .hasMessageContainingAll(
                        "could not be installed from wheels", "No matching distribution found for tgsource");
    }

    @Test
    void indexIsAskedOnceAndAgainOnlyIfTheCacheIsDamaged() throws Exception {
        AtomicInteger requests = new AtomicInteger();
        String file = "tgleash-2.0-" + PURE + ".whl";
        HttpServer index = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        index.createContext("/", exchange -> {
            requests.incrementAndGet();
            boolean page = !exchange.getRequestURI().getPath().endsWith(".whl");
            byte[] body = page
                    ? ("<a href='/" + file + "'>" + file + "</a>").getBytes(UTF_8)
                    : Files.readAllBytes(wheels.resolve(file));
            exchange.getResponseHeaders().add("Content-Type", page ? "text/html" : "application/zip");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        index.start();
        try {
            EngineSettings settings = settings(
                    EngineName.CPYTHON, "http://127.0.0.1:" + index.getAddress().getPort() + "/simple", "tgleash");
            String script = "import tgleash\ntgleash.version";
            assertThat(run(PythonEngines.choose(settings), script).value()).isEqualTo("2.0");
            assertThat(requests.getAndSet(0)).isPositive();
            assertThat(run(PythonEngines.choose(settings), script).value()).isEqualTo("2.0");
            assertThat(requests).hasValue(0);
            Path installed = new PythonDependencies(settings)
                    .folderFor(HostPython.find(python.toString(), List.of()))
                    .path();
            Files.writeString(installed.resolve("tgleash.py"), "(");
            assertThat(run(PythonEngines.choose(settings), script).value()).isEqualTo("2.0");
        } finally {
            index.stop(0);
        }
    }

    @Test
    void graalPyInstallsWithItsOwnPipWhereThereIsNoOther() {
        Needs.that("true".equals(System.getenv("CI")), "CI=true, since it takes half a minute");
        WorkerJvm jvm = new WorkerJvm(WorkerClassPath.find(getClass().getClassLoader()));
        Path target = folder.resolve("target");
        new Pip(jvm.pip(folder), settings(null, null))
                .install(PythonDependencies.pureOptions(target), List.of("tgpet", "tgfast"));
        assertThat(PythonDependencies.pins(new PackageFolder(target)))
                .containsExactly("tgfast==1.0", "tgleash==2.0", "tgpet==1.0");
    }

    private EngineSettings settings(EngineName name, String index, String... deps) {
        return new EngineSettings(
                name,
                name == null ? null : python.toString(),
                List.of(deps),
                index,
                index == null ? wheels : null,
                Map.of(),
                EngineFixtures.LIMITS,
                () -> folder.resolve("cache"));
    }
}

package dev.tollgate.python.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ByteSize;
import dev.tollgate.python.internal.pool.PythonEngine;
import dev.tollgate.python.internal.pool.Sandbox;
import dev.tollgate.python.internal.pool.Script;
import dev.tollgate.python.internal.pool.ScriptLimits;
import dev.tollgate.python.internal.pool.ScriptOutcome;
import dev.tollgate.python.internal.pool.ScriptToolCaller;
import dev.tollgate.python.internal.pool.StateLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Wheels and settings for the tests of engines. */
final class EngineFixtures {
    static final ScriptLimits LIMITS = new ScriptLimits(
            Duration.ofMinutes(2),
            ByteSize.mebibytes(256),
            ByteSize.kibibytes(64),
            ByteSize.mebibytes(4),
            ByteSize.kibibytes(64),
            4,
            1,
            1);

    private EngineFixtures() {}

    static ScriptOutcome run(PythonEngine engine, String code) throws InterruptedException {
        try (Sandbox sandbox =
                new Sandbox(engine, LIMITS, new StateLimits(Duration.ofMinutes(1), 1), Clock.systemUTC())) {
            return sandbox.run(new Script(code, Map.of(), Map.of(), false), null, ScriptToolCaller.SILENT);
        }
    }

    /** A wheel whose one module has {@code version}. With a tag other than py3-none-any it counts as native. */
    static Path wheel(Path folder, String name, String version, String tag, String... requirements) throws IOException {
        String info = name + "-" + version + ".dist-info/";
        Map<String, String> files = Map.of(
                name + ".py", "version = '" + version + "'\n",
                info + "METADATA",
                        "Metadata-Version: 2.1\nName: " + name + "\nVersion: " + version + "\n"
                                + Stream.of(requirements)
                                        .map(each -> "Requires-Dist: " + each + "\n")
                                        .collect(Collectors.joining()),
                info + "WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: " + tag + "\n",
                info + "RECORD", "");
        Path wheel = folder.resolve(name + "-" + version + "-" + tag + ".whl");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(wheel))) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(UTF_8));
            }
        }
        return wheel;
    }
}

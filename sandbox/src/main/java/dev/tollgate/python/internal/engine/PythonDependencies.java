package dev.tollgate.python.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Installs {@code deps} for either engine. Failures are {@link ToolException}s. */
final class PythonDependencies {
    private static final Logger LOG = LoggerFactory.getLogger(PythonDependencies.class);

    private final EngineSettings settings;

    PythonDependencies(EngineSettings settings) {
        this.settings = settings;
    }

    PackageFolder pureFolder() {
        return folder("pure");
    }

    PackageFolder folderFor(HostPython python) {
        return folder(python);
    }

    /** Installs wheels without native code, for GraalPy. */
    Optional<Path> installPure(WorkerJvm jvm, List<String> pins) {
        if (settings.deps().isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(pureFolder().ensure(target -> {
                announce();
                List<String> program = HostPython.withPip()
                        .map(Pip::of)
                        .orElseGet(() -> jvm.pip(settings.cache().get()));
                new Pip(program, settings)
                        .install(
                                pureOptions(target),
                                Stream.concat(settings.deps().stream(), pins.stream())
                                        .toList());
            }));
        } catch (ToolException e) {
            throw new ToolException(
                    e.code(),
                    e.getMessage()
                            + "\nThe graalpy engine runs pure Python only. A package with native code needs engine: cpython.",
                    e);
        }
    }

    static List<String> pureOptions(Path target) {
        return List.of(
                "--target=" + target,
                "--no-compile",
                "--platform=any",
                "--implementation=py",
                "--abi=none",
                "--python-version=" + GraalPyEngine.PYTHON_VERSION);
    }

    /** Installs what the interpreter lacks, beside it and never into it. */
    Optional<Path> installFor(HostPython python) {
        if (python.hasAll(settings.deps())) {
            return Optional.empty();
        }
        return Optional.of(folderFor(python).ensure(target -> {
            announce();
            Pip pip = new Pip(pipFor(python), settings);
            // With --target, pip overlooks what the interpreter has. So a dry run first finds what is missing.
            List<String> missing = missing(pip, target.resolveSibling("report.json"));
            if (!missing.isEmpty()) {
                pip.install(List.of("--target=" + target, "--no-deps"), missing);
            }
        }));
    }

    /** {@code name==version} for each package in the folder. */
    static List<String> pins(PackageFolder folder) {
        return folder.distributions().stream()
                .map(info -> String.valueOf(info.getFileName())
                        .replace(".dist-info", "")
                        .replaceFirst("-", "=="))
                .toList();
    }

    static boolean hasNativeCode(PackageFolder folder) {
        return folder.distributions().stream().anyMatch(info -> {
            try {
                return Files.readAllLines(info.resolve("WHEEL")).stream()
                        .anyMatch(
                                line -> line.startsWith("Tag:") && !line.strip().endsWith("-none-any"));
            } catch (IOException e) {
                return true;
            }
        });
    }

    private List<String> missing(Pip pip, Path report) {
        pip.install(List.of("--dry-run", "--report=" + report), settings.deps());
        try {
            return Json.asList(Json.parseObject(Files.readString(report)).get("install")).stream()
                    .map(item -> Json.asObject(Json.asObject(item).get("metadata")))
                    .map(metadata -> Json.string(metadata, "name") + "==" + Json.string(metadata, "version"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> pipFor(HostPython python) {
        if (python.hasPip()) {
            return Pip.of(python);
        }
        HostPython other = HostPython.withPip()
                .orElseThrow(() -> new ToolException(
                        ErrorCode.UNAVAILABLE,
                        "Installing packages for " + python.executable()
                                + " needs pip 22.3 or newer (apt install python3-pip)."));
        return Stream.concat(
                        Pip.of(other).stream(),
                        Stream.of("--python", python.executable().toString()))
                .toList();
    }

    private void announce() {
        LOG.info("Installing the Python packages {}.", String.join(", ", settings.deps()));
    }

    private PackageFolder folder(Object target) {
        Path wheels = settings.wheels();
        File[] offered =
                requireNonNullElse(wheels == null ? null : wheels.toFile().listFiles(), new File[0]);
        String key = CacheFiles.key(
                target,
                settings.deps().stream().sorted().toList(),
                requireNonNullElse(settings.indexUrl(), ""),
                Stream.of(offered)
                        .map(file -> CacheFiles.stamp(file.toPath()))
                        .sorted()
                        .toList());
        return new PackageFolder(settings.cache().get().resolve("packages").resolve(key));
    }
}

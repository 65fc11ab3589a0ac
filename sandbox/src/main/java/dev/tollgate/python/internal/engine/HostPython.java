package dev.tollgate.python.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.python.internal.wire.RunnerScripts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A CPython of the host, as it describes itself.
 *
 * @param files what it needs in order to run
 * @param packages versions by normalized name
 */
record HostPython(Path executable, String version, Path libraries, List<Path> files, Map<String, Object> packages) {
    private static final int OLDEST_MINOR = 9;

    /** The named interpreter; or else the first {@code python3} that has all the packages, or the first that works. */
    static HostPython find(@Nullable String interpreter, List<String> wanted) {
        String name = requireNonNullElse(interpreter, "python3");
        List<Path> candidates = name.contains("/") ? List.of(Path.of(name)) : HostPrograms.find(name);
        ConfigException problem = new ConfigException(
                "interpreter",
                "There is no " + name + " on the PATH. Install Python 3, or set interpreter to its path.");
        HostPython first = null;
        for (Path candidate : candidates) {
            try {
                HostPython python = inspect(candidate);
                if (interpreter != null || python.hasAll(wanted)) {
                    return python;
                }
                first = first == null ? python : first;
            } catch (ConfigException e) {
                problem = e;
            }
        }
        if (first == null) {
            throw problem;
        }
        return first;
    }

    /** A Python whose pip can install for others. */
    static Optional<HostPython> withPip() {
        try {
            return Optional.of(find(null, List.of("pip"))).filter(HostPython::hasPip);
        } catch (ConfigException e) {
            return Optional.empty();
        }
    }

    boolean hasPip() {
        return packages.containsKey("pip");
    }

    /** Whether each requirement is a bare name or an exact version that is here. Ranges and extras are for pip to judge. */
    boolean hasAll(List<String> requirements) {
        return requirements.stream().allMatch(requirement -> {
            String[] parts = requirement.split("\\s*==\\s*", 2);
            Object installed = packages.get(parts[0].toLowerCase(Locale.ROOT).replaceAll("[-_.]+", "-"));
            return installed != null && (parts.length == 1 || parts[1].equals(installed));
        });
    }

    private static HostPython inspect(Path program) {
        HostPrograms.Result result = HostPrograms.run(
                new ProcessBuilder(program.toString(), "-I", "-c", RunnerScripts.read("inspect_host.py")),
                Duration.ofSeconds(30));
        Map<String, Object> facts;
        try {
            facts = Json.parseObject(
                    result.output().substring(result.output().strip().lastIndexOf("\n{") + 1));
        } catch (IllegalArgumentException e) {
            throw new ConfigException("interpreter", program + " does not run as Python 3: " + result.tail(), e);
        }
        List<Object> version = Json.asList(facts.get("version"));
        if (!Json.string(facts, "implementation").equals("cpython")
                || ((Number) version.get(1)).intValue() < OLDEST_MINOR) {
            throw new ConfigException(
                    "interpreter",
                    program + " is not CPython 3." + OLDEST_MINOR + " or newer. Set interpreter to one that is.");
        }
        return new HostPython(
                Path.of(Json.string(facts, "executable")),
                version.stream().map(String::valueOf).collect(Collectors.joining(".")),
                Path.of(Json.string(facts, "libraries")),
                Json.asList(facts.get("files")).stream()
                        .map(file -> Path.of(file.toString()))
                        .toList(),
                new TreeMap<>(Json.asObject(facts.get("packages"))));
    }
}

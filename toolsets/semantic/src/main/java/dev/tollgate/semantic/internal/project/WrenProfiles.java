package dev.tollgate.semantic.internal.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.DotEnv;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a project's connection in Wren's {@code profiles.yml}. No message shows a value of a profile. */
public final class WrenProfiles {
    private static final long MAX_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 20;
    private static final Pattern IN_PROFILE =
            Pattern.compile("\\$(?:(\\$)|([_A-Z][_A-Z0-9]*)|\\{([_A-Z][_A-Z0-9]*)})?");
    private static final Pattern IN_ENV_FILE = Pattern.compile("\\$\\{([^}:]*)(?::-([^}]*))?}");

    private final Map<String, String> environment;
    private final Path directory;
    private final Path file;
    private final List<Path> envFiles;

    /** A URL without credentials, and those. */
    public record Connection(
            String url, @Nullable String user, @Nullable String password) {
        @Override
        public String toString() {
            return "Connection";
        }
    }

    /** @param directory stands for Wren's working folder */
    public WrenProfiles(Map<String, String> environment, Path directory, Path project) {
        Path home = environment.containsKey("WREN_HOME")
                ? Path.of(environment.get("WREN_HOME"))
                : Path.of(System.getProperty("user.home"), ".wren");
        // A compiled manifest lies in the project's folder "target".
        Path root = Files.isDirectory(project)
                ? project
                : project.toAbsolutePath().resolveSibling("..").normalize();
        this.environment = environment;
        this.directory = directory;
        this.file = home.resolve("profiles.yml");
        this.envFiles = (Files.exists(root.resolve("wren_project.yml"))
                        ? Stream.of(directory, root, home)
                        : Stream.of(directory, home))
                .map(folder -> folder.resolve(".env"))
                .toList();
    }

    /**
     * @param wanted a profile's name, or empty for the active one
     * @throws ConfigException if there is none that Tollgate can use
     */
    public Connection connection(String wanted) {
        try {
            ProjectFields all =
                    ProjectFields.parse(Files.exists(file) ? TextFiles.read(file, MAX_BYTES) : "", file.toString());
            String name = wanted.isEmpty() ? all.text("active") : wanted;
            Map<String, ProjectFields> profiles = all.section("profiles").sections();
            ProjectFields profile = profiles.get(name);
            if (profile == null) {
                throw new ConfigException(
                        "profile",
                        name.isEmpty()
                                ? "There is no url, and " + file + " has no active profile. Give url, or profile."
                                : file + " has no profile \"" + name + "\"."
                                        + Spelling.suggestion(name, profiles.keySet()));
            }
            return connection(profile);
        } catch (IOException e) {
            throw new ConfigException("profile", "Cannot read " + file + ": " + Texts.reason(e), e);
        } catch (ProjectException | IllegalArgumentException e) {
            throw new ConfigException("profile", Texts.reason(e), e);
        }
    }

    private Connection connection(ProjectFields profile) {
        String source = Project.key(required(profile, "datasource"));
        return switch (source) {
            case "postgres", "mysql" -> server(profile, source);
            case "duckdb", "local_file" -> new Connection(files(profile), null, null);
            default ->
                throw profile.problem(
                        "datasource",
                        "Tollgate cannot connect to the data source \"" + source
                                + "\". It knows postgres, mysql, duckdb and"
                                + " local_file; for another, give the toolset a JDBC url and its driver's classpath.");
        };
    }

    private Connection server(ProjectFields profile, String scheme) {
        Map<String, String> options = new LinkedHashMap<>();
        profile.section("kwargs")
                .lists()
                .forEach((key, values) -> options.put(key, expand(profile, "kwargs", String.join(",", values))));
        String url = value(profile, "connection_url");
        boolean whole = !url.isEmpty();
        if (!whole) {
            url = scheme + ":///" + encode(required(profile, "database"));
            options.put("host", required(profile, "host"));
            options.put("port", required(profile, "port"));
        }
        if (!whole && scheme.equals("mysql")) {
            // As in Wren, TLS is required unless it is switched off.
            String mode = value(profile, "ssl_mode").toUpperCase(Locale.ROOT);
            options.put("ssl-mode", mode.isEmpty() || mode.equals("ENABLED") ? "REQUIRED" : mode);
            if (mode.startsWith("VERIFY")) {
                options.put("ssl-ca", required(profile, "ssl_ca"));
            }
        }
        StringBuilder text = new StringBuilder(url);
        options.forEach((key, value) -> text.append(text.indexOf("?") < 0 ? '?' : '&')
                .append(encode(key))
                .append('=')
                .append(encode(value)));
        String password = value(profile, "password");
        return new Connection(
                text.toString(), whole ? null : required(profile, "user"), password.isEmpty() ? null : password);
    }

    private String files(ProjectFields profile) {
        Path folder = directory.resolve(required(profile, "url"));
        if (!value(profile, "format").equals("duckdb") || !Files.isDirectory(folder)) {
            return folder.toString();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(
                            entry -> Project.key(entry.toString()).endsWith(".duckdb"))
                    .toList();
            if (files.size() != 1) {
                throw profile.problem(
                        "url",
                        "the folder holds " + files.size()
                                + " DuckDB files, and a toolset reads one. Give that as the toolset's url.");
            }
            return files.get(0).toString();
        } catch (IOException e) {
            throw profile.problem("url", "cannot read " + Texts.sentence(Texts.reason(e)));
        }
    }

    private String required(ProjectFields profile, String key) {
        String value = value(profile, key);
        if (value.isEmpty()) {
            throw profile.problem(key, key + " is missing.");
        }
        return value;
    }

    private String value(ProjectFields profile, String key) {
        return expand(profile, key, profile.exactText(key));
    }

    private String expand(ProjectFields profile, String key, String text) {
        return IN_PROFILE.matcher(text).replaceAll(found -> {
            if (found.group(1) != null) {
                return "\\$";
            }
            String name = found.group(2) != null ? found.group(2) : found.group(3);
            if (name == null) {
                throw profile.problem(key, key + " has a $ that starts no ${UPPER_CASE} variable. Write it as $$.");
            }
            return Matcher.quoteReplacement(variable(name, 0)
                    .orElseThrow(() -> profile.problem(
                            key,
                            key + " needs the variable " + name + ", which is neither in the environment nor in "
                                    + envFiles.stream()
                                            .distinct()
                                            .map(Path::toString)
                                            .collect(Collectors.joining(", ")) + ".")));
        });
    }

    /** A value in a {@code .env} file may itself name variables, as python-dotenv has it. */
    private Optional<String> variable(String name, int depth) {
        if (environment.containsKey(name) || depth > MAX_DEPTH) {
            return Optional.ofNullable(environment.get(name));
        }
        return envFiles.stream()
                .flatMap(path -> new DotEnv(path).get(name).stream())
                .findFirst()
                .map(value -> IN_ENV_FILE
                        .matcher(value)
                        .replaceAll(found ->
                                Matcher.quoteReplacement((found.group(1).equals(name)
                                                ? Optional.<String>empty()
                                                : variable(found.group(1), depth + 1))
                                        .orElse(requireNonNullElse(found.group(2), "")))));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}

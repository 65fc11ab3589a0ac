package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.home.Home;
import dev.tollgate.server.internal.yaml.ConfigBinder;
import dev.tollgate.server.internal.yaml.ConfigNode;
import dev.tollgate.server.internal.yaml.ConfigPlace;
import dev.tollgate.server.internal.yaml.YamlReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where config comes from.
 *
 * @param named the files given with {@code --config}
 * @param databases the values of {@code --db}
 * @param deps the values of {@code --deps}
 */
public record ConfigSources(
        List<Path> named,
        List<String> databases,
        List<String> deps,
        Map<String, String> environment,
        Path workingDirectory,
        Home home) {
    /** Lists that guard something add up, so that a later file cannot drop an earlier one's entries by accident. */
    private static final Pattern ADDITIVE = Pattern.compile(
            "\\.(policy\\.rules|secrets|receipts\\.redact|plugins|interceptors|labels\\..*\\.(tools|tables)|tools\\..*\\.(redact|ensure))");

    /** Config can load code, so a file in the working folder is never picked up unasked. */
    public List<Path> files() {
        if (!named.isEmpty()) {
            return named;
        }
        String listed = environment.getOrDefault("TOLLGATE_CONFIG", "");
        if (!listed.isBlank()) {
            return Pattern.compile(File.pathSeparator)
                    .splitAsStream(listed)
                    .map(Path::of)
                    .toList();
        }
        Path own = home.directory().resolve("tollgate.yaml");
        return Files.exists(own, java.nio.file.LinkOption.NOFOLLOW_LINKS) ? List.of(own) : List.of();
    }

    /** A sentence about a file that looks like config and is not read, unless the user has named the files. */
    public Optional<String> overlooked() {
        if (!named.isEmpty() || !environment.getOrDefault("TOLLGATE_CONFIG", "").isBlank()) {
            return Optional.empty();
        }
        return Stream.of(workingDirectory, home.directory())
                .flatMap(folder ->
                        Stream.of("yaml", "yml", "json", "yaml.txt").map(type -> folder.resolve("tollgate." + type)))
                .filter(file -> Files.isRegularFile(file) && !isRead(file))
                .findFirst()
                .map(file -> file + " is not read. To use it, add: --config "
                        + (workingDirectory.equals(file.getParent()) ? file.getFileName() : file));
    }

    private boolean isRead(Path file) {
        try {
            return !files().isEmpty() && Files.isSameFile(files().get(0), file);
        } catch (IOException e) {
            return false;
        }
    }

    /** Something that changes whenever a file does. */
    static Map<Path, String> stamps(List<Path> files) {
        Map<Path, String> stamps = new LinkedHashMap<>();
        for (Path file : files) {
            try {
                BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
                stamps.put(
                        file,
                        seen.isRegularFile()
                                ? seen.fileKey() + " " + seen.size() + " "
                                        + seen.lastModifiedTime().toMillis()
                                : "");
            } catch (IOException e) {
                stamps.put(file, "");
            }
        }
        return stamps;
    }

    /** The files laid over each other, and then the flags. */
    ConfigNode.Section read() {
        List<ConfigNode.Section> layers = files().stream().map(YamlReader::read).toList();
        ConfigNode.Section root =
                layers.isEmpty() ? new ConfigNode.Section(Map.of(), flag("the command line")) : laidOver(layers);
        ConfigNode given = root.members().get("toolsets");
        ConfigNode.Section toolsets =
                given == null ? new ConfigNode.Section(defaultToolsets(), root.place()) : toolsetsOf(given, root);
        return root.with("toolsets", withDatabases(withDeps(toolsets)));
    }

    private Map<String, ConfigNode> defaultToolsets() {
        return BundleEdition.lacksPython() ? Map.of() : Map.of("python", section("the default", "type", "python"));
    }

    private static ConfigNode.Section toolsetsOf(ConfigNode given, ConfigNode.Section root) {
        try {
            return ConfigBinder.section(given, "toolsets");
        } catch (ConfigException e) {
            throw new Plugins(List.of()).explained(e, root);
        }
    }

    /** Each layer laid over those before it. There is at least one. */
    public static ConfigNode.Section laidOver(List<ConfigNode.Section> layers) {
        return layers.stream()
                .reduce((under, over) -> (ConfigNode.Section) overlay(under, over, ""))
                .orElseThrow();
    }

    private static ConfigNode overlay(ConfigNode under, ConfigNode over, String path) {
        if (under instanceof ConfigNode.Section lower && over instanceof ConfigNode.Section upper) {
            Map<String, ConfigNode> members = new LinkedHashMap<>(lower.members());
            upper.members()
                    .forEach((key, member) ->
                            members.merge(key, member, (old, fresh) -> overlay(old, fresh, path + "." + key)));
            return new ConfigNode.Section(members, lower.place());
        }
        if (ADDITIVE.matcher(path).matches()) {
            return new ConfigNode.Items(
                    Stream.of(under, over)
                            .flatMap(node ->
                                    node instanceof ConfigNode.Items list ? list.items().stream() : Stream.of(node))
                            .toList(),
                    under.place());
        }
        return over;
    }

    private ConfigNode.Section withDeps(ConfigNode.Section toolsets) {
        if (deps.isEmpty()) {
            return toolsets;
        }
        ConfigNode.Section result = named(toolsets, "python").isEmpty()
                ? toolsets.with(freeName("python", toolsets), section("--deps", "type", "python"))
                : toolsets;
        ConfigNode list = new ConfigNode.Items(
                deps.stream().<ConfigNode>map(name -> literal(name, "--deps")).toList(), flag("--deps"));
        for (String name : named(result, "python")) {
            result = result.with(
                    name,
                    ConfigBinder.section(requireNonNull(result.members().get(name)), name)
                            .with("deps", list));
        }
        return result;
    }

    /** One database has tools without a prefix. Of several, each gets its own name as one. */
    private ConfigNode.Section withDatabases(ConfigNode.Section toolsets) {
        boolean prefixed = databases.size()
                        + named(toolsets, "sql").size()
                        + named(toolsets, "semantic").size()
                > 1;
        ConfigNode.Section result = toolsets;
        for (String url : databases) {
            String name = freeName(databaseName(url), result);
            ConfigNode.Section section = section("--db", "type", "sql").with("url", literal(url, "--db"));
            result = result.with(name, prefixed ? section.with("prefix", literal(name + "_", "--db")) : section);
        }
        return result;
    }

    /** The database's or file's name, and never a piece of a credential, however malformed the URL is. */
    static String databaseName(String url) {
        String address = url.replaceFirst("(?s)[?;]\\w+=.*", "").replaceFirst("(?s)^[\\w:+]+://.*@", "x://");
        String path = address.contains("://") ? address.replaceFirst("^.*?://[^/]*", "") : address;
        String last = path.replaceAll("[/\\\\]+$", "")
                .replaceFirst("(?s).*[/\\\\:]", "")
                .replaceFirst("\\.\\w+$", "");
        String name =
                last.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_").replaceAll("^_|_$", "");
        boolean doubtful = url.contains("://")
                && !url.replaceFirst("(?s)[?;]\\w+=.*", "").contains("@")
                && address.matches("(?s).*://[^/]*:\\d*[^\\d/].*");
        return name.isEmpty() || doubtful ? "db" : name.substring(0, Math.min(name.length(), 40));
    }

    private static String freeName(String wanted, ConfigNode.Section toolsets) {
        String name = wanted;
        for (int number = 2; toolsets.members().containsKey(name); number++) {
            name = wanted + number;
        }
        return name;
    }

    private static List<String> named(ConfigNode.Section toolsets, String type) {
        return toolsets.members().entrySet().stream()
                .filter(toolset -> toolset.getValue() instanceof ConfigNode.Section section
                        && section.members().get("type") instanceof ConfigNode.Scalar word
                        && word.text().equals(type))
                .map(Map.Entry::getKey)
                .toList();
    }

    private ConfigNode.Section section(String label, String key, String value) {
        return new ConfigNode.Section(Map.of(key, literal(value, label)), flag(label));
    }

    private ConfigNode literal(String text, String label) {
        return new ConfigNode.Scalar(text, ConfigNode.Style.LITERAL, flag(label));
    }

    private ConfigPlace flag(String label) {
        return new ConfigPlace(label, workingDirectory);
    }
}

package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.store.Home;
import dev.tollgate.server.internal.yaml.Binder;
import dev.tollgate.server.internal.yaml.Node;
import dev.tollgate.server.internal.yaml.Place;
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
public record Sources(
        List<Path> named,
        List<String> databases,
        List<String> deps,
        Map<String, String> environment,
        Path workingDirectory,
        Home home) {
    /** Lists that guard something add up, so that a later file cannot drop an earlier one's entries by accident. */
    private static final Pattern ADDITIVE = Pattern.compile(
            "\\.(policy\\.rules|secrets|receipts\\.redact|plugins|interceptors|tools\\..*\\.(redact|ensure))");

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
    Node.Section read() {
        Node.Section root = files().stream()
                .map(YamlReader::read)
                .reduce((under, over) -> (Node.Section) overlay(under, over, ""))
                .orElse(new Node.Section(Map.of(), flag("the command line")));
        Node given = root.members().get("toolsets");
        Node.Section toolsets = given == null
                ? new Node.Section(Map.of("python", section("the default", "type", "python")), root.place())
                : toolsetsOf(given, root);
        return root.with("toolsets", withDatabases(withDeps(toolsets)));
    }

    private static Node.Section toolsetsOf(Node given, Node.Section root) {
        try {
            return Binder.section(given, "toolsets");
        } catch (ConfigException e) {
            throw new Plugins(List.of()).explained(e, root);
        }
    }

    private static Node overlay(Node under, Node over, String path) {
        if (under instanceof Node.Section lower && over instanceof Node.Section upper) {
            Map<String, Node> members = new LinkedHashMap<>(lower.members());
            upper.members()
                    .forEach((key, member) ->
                            members.merge(key, member, (old, fresh) -> overlay(old, fresh, path + "." + key)));
            return new Node.Section(members, lower.place());
        }
        if (ADDITIVE.matcher(path).matches()) {
            return new Node.Items(
                    Stream.of(under, over)
                            .flatMap(node -> node instanceof Node.Items list ? list.items().stream() : Stream.of(node))
                            .toList(),
                    under.place());
        }
        return over;
    }

    private Node.Section withDeps(Node.Section toolsets) {
        if (deps.isEmpty()) {
            return toolsets;
        }
        Node.Section result = named(toolsets, "python").isEmpty()
                ? toolsets.with(freeName("python", toolsets), section("--deps", "type", "python"))
                : toolsets;
        Node list = new Node.Items(
                deps.stream().<Node>map(name -> literal(name, "--deps")).toList(), flag("--deps"));
        for (String name : named(result, "python")) {
            result = result.with(
                    name,
                    Binder.section(requireNonNull(result.members().get(name)), name)
                            .with("deps", list));
        }
        return result;
    }

    /** One database has tools without a prefix. Of several, each gets its own name as one. */
    private Node.Section withDatabases(Node.Section toolsets) {
        boolean prefixed = databases.size()
                        + named(toolsets, "sql").size()
                        + named(toolsets, "semantic").size()
                > 1;
        Node.Section result = toolsets;
        for (String url : databases) {
            String name = freeName(databaseName(url), result);
            Node.Section section = section("--db", "type", "sql").with("url", literal(url, "--db"));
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

    private static String freeName(String wanted, Node.Section toolsets) {
        String name = wanted;
        for (int number = 2; toolsets.members().containsKey(name); number++) {
            name = wanted + number;
        }
        return name;
    }

    private static List<String> named(Node.Section toolsets, String type) {
        return toolsets.members().entrySet().stream()
                .filter(toolset -> toolset.getValue() instanceof Node.Section section
                        && section.members().get("type") instanceof Node.Scalar word
                        && word.text().equals(type))
                .map(Map.Entry::getKey)
                .toList();
    }

    private Node.Section section(String label, String key, String value) {
        return new Node.Section(Map.of(key, literal(value, label)), flag(label));
    }

    private Node literal(String text, String label) {
        return new Node.Scalar(text, Node.Style.LITERAL, flag(label));
    }

    private Place flag(String label) {
        return new Place(label, workingDirectory);
    }
}

package dev.tollgate.boot.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Secrets;
import dev.tollgate.internal.home.Home;
import dev.tollgate.server.internal.config.ConfigSources;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.yaml.ConfigBinder;
import dev.tollgate.server.internal.yaml.ConfigNode;
import dev.tollgate.server.internal.yaml.ConfigPlace;
import dev.tollgate.server.internal.yaml.ConfigVariables;
import dev.tollgate.server.internal.yaml.YamlReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Reads {@code tollgate.*} as a config file. It takes each source's names as written, since Spring's relaxed binding
 * would drop the {@code *} of a glob and take {@code send_mail} for {@code sendmail}.
 */
final class TollgateProperties {
    private static final String PREFIX = "tollgate.";
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^${}:]+)");
    private static final Pattern NUMBER_OR_FLAG = Pattern.compile("-?\\d+(\\.\\d+)?|true|false");

    /** The keys that stand for {@code TOLLGATE_HOME} and {@code --config}. */
    record StarterKeys(@Nullable Path home, @Nullable List<Path> config) {}

    private final ConfigurableEnvironment environment;
    private final Path directory = Path.of("").toAbsolutePath();
    private final Secrets secrets = new Secrets();

    TollgateProperties(ConfigurableEnvironment environment) {
        this.environment = environment;
    }

    ServerConfig toConfig() {
        ConfigNode.Section properties = ConfigSources.laidOver(layers());
        Home usual = Home.fromEnvironment();
        String[] others =
                properties.without("home", "config").members().keySet().toArray(String[]::new);
        StarterKeys own = new ConfigBinder(new ConfigVariables(Map.of(), directory, usual.directory()), secrets)
                .bind(properties.without(others), StarterKeys.class, "");
        List<Path> files = requireNonNullElse(own.config(), List.of());
        List<ConfigNode.Section> all =
                new ArrayList<>(files.stream().map(YamlReader::read).toList());
        all.add(properties.without("home", "config"));
        ConfigNode.Section root = ConfigSources.laidOver(all);
        if (!root.members().containsKey("toolsets")) {
            root = root.with("toolsets", new ConfigNode.Section(Map.of(), root.place()));
        }
        Home home = own.home() == null ? usual : new Home(own.home());
        return new ServerConfig(
                new ConfigSources(files, List.of(), List.of(), System.getenv(), directory, home), secrets, root);
    }

    /** One for each source, the weakest first. */
    private List<ConfigNode.Section> layers() {
        List<ConfigNode.Section> layers = new ArrayList<>();
        List<PropertySource<?>> strongerVariables = new ArrayList<>();
        for (PropertySource<?> source : environment.getPropertySources()) {
            if (source instanceof EnumerablePropertySource<?> listed) {
                PropertyTree tree = new PropertyTree(new ConfigPlace("tollgate.*", directory));
                for (String name : listed.getPropertyNames()) {
                    if (name.startsWith(PREFIX) || name.startsWith("tollgate[")) {
                        PropertySource<?> giver = strongerVariables.stream()
                                .filter(variables -> variables.containsProperty(name))
                                .findFirst()
                                .orElse(source);
                        tree.put(name.substring("tollgate".length()), node(giver, name));
                    }
                }
                layers.add(0, tree.toSection());
            }
            if (source instanceof SystemEnvironmentPropertySource) {
                strongerVariables.add(source);
            }
        }
        return layers;
    }

    private ConfigNode node(PropertySource<?> source, String name) {
        Origin origin = OriginLookup.getOrigin(source, name);
        ConfigPlace place = new ConfigPlace(origin == null ? name : origin.toString(), directory);
        Object value = requireNonNullElse(source.getProperty(name), "");
        if (value instanceof Map<?, ?> map && map.isEmpty()) {
            return new ConfigNode.Section(Map.of(), place);
        }
        if (value instanceof Map || value instanceof Collection) {
            throw place.error(name + " must be a single value. Give each of its members a property of its own.");
        }
        String text = resolved(value.toString(), place);
        // Only YAML tells 5 from "5". It gives an empty text for a null and for an empty list, and both are refused.
        boolean typed = value instanceof CharSequence && source.getName().matches("(?s).*\\.ya?ml\\b.*");
        boolean bare = value.toString().isEmpty()
                || (!typed && NUMBER_OR_FLAG.matcher(text).matches());
        return new ConfigNode.Scalar(text, bare ? ConfigNode.Style.PLAIN : ConfigNode.Style.LITERAL, place);
    }

    private String resolved(String text, ConfigPlace place) {
        try {
            PLACEHOLDER.matcher(text).results().map(found -> found.group(1)).forEach(variable -> {
                String value = environment.getProperty(variable);
                if (value != null && ConfigVariables.namesSecret(variable.replaceAll("[.-]", "_"))) {
                    secrets.addNamed(variable, value);
                }
            });
            return environment.resolveRequiredPlaceholders(text);
        } catch (IllegalArgumentException e) {
            // Spring's message goes on to quote the whole value, which may hold a password.
            throw place.error(String.valueOf(e.getMessage()).replaceFirst("(?s) in value .*", "")
                    + ". Set it as a property or in the environment.");
        }
    }
}

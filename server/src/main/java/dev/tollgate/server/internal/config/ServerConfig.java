package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.Secrets;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.gate.Operator;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.server.internal.auth.ApiKeys;
import dev.tollgate.server.internal.auth.Callers;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.observe.Tracing;
import dev.tollgate.server.internal.yaml.ConfigBinder;
import dev.tollgate.server.internal.yaml.ConfigNode;
import dev.tollgate.server.internal.yaml.ConfigVariables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The config as read once. Each method makes one part of the product from it, and reports problems by line. */
public final class ServerConfig {
    private static final List<String> FIXED_AT_START =
            List.of("toolsets", "plugins", "store", "tracing", "logs", "instructions", "runs");

    private final ConfigSources sources;
    private final Secrets secrets;
    private final ConfigNode.Section root;
    private final Map<Path, String> stamps;
    private final ConfigBinder binder;
    private final RootConfig config;
    private final Lazy<Plugins> plugins;

    /** @param secrets gets every secret that is found */
    public ServerConfig(ConfigSources sources, Secrets secrets) {
        this(sources, secrets, null);
    }

    /** @param given config that an application has read itself, in place of what the sources hold */
    public ServerConfig(ConfigSources sources, Secrets secrets, ConfigNode.@Nullable Section given) {
        this.sources = sources;
        this.secrets = secrets;
        stamps = ConfigSources.stamps(sources.files());
        root = given == null ? sources.read() : given;
        binder = new ConfigBinder(
                new ConfigVariables(
                        sources.environment(),
                        sources.workingDirectory(),
                        sources.home().directory()),
                secrets);
        try {
            config = binder.bind(root.without("$schema"), RootConfig.class, "");
        } catch (ConfigException e) {
            throw new Plugins(List.of()).explained(e, root);
        }
        plugins = new Lazy<>(() -> located(() -> new Plugins(requireNonNullElse(config.plugins(), List.of()))));
        for (String secret : requireNonNullElse(config.secrets(), List.<String>of())) {
            if (secret.length() < Secrets.MIN_LENGTH) {
                throw root.locate("secrets")
                        .error("a secret must have at least " + Secrets.MIN_LENGTH
                                + " characters, or masking it would garble every answer.");
            }
            secrets.add(secret);
        }
    }

    /** Reads the same sources again. */
    public ServerConfig reread() {
        return new ServerConfig(sources, secrets);
    }

    /** The state of the files just before they were read. */
    Map<Path, String> stamps() {
        return stamps;
    }

    public ConfigSources sources() {
        return sources;
    }

    /** Runs something that may find fault with a key, and adds that key's file and line. */
    public <T> T located(Supplier<T> work) {
        try {
            return work.get();
        } catch (ConfigException e) {
            throw ConfigBinder.located(e, root, "");
        }
    }

    /** The sections that differ from the other's, of those that only a restart applies. */
    public List<String> needingRestart(ServerConfig other) {
        Function<ConfigNode.Section, Function<String, Optional<Object>>> part =
                tree -> key -> Optional.ofNullable(tree.members().get(key))
                        .map(node -> key.equals("http") && node instanceof ConfigNode.Section http
                                ? http.without("keys", "token", "oauth")
                                : node)
                        .map(node -> key.equals("limits") && node instanceof ConfigNode.Section limits
                                ? limits.without("timeout", "max_result")
                                : node)
                        .map(node -> key.equals("receipts") && node instanceof ConfigNode.Section receipts
                                ? receipts.without("redact")
                                : node)
                        .map(ConfigNode::content)
                        .filter(content -> !content.equals(Map.of()));
        return Stream.concat(FIXED_AT_START.stream(), Stream.of("http", "limits", "receipts"))
                .filter(key -> !part.apply(root)
                        .apply(key)
                        .equals(part.apply(other.root).apply(key)))
                .toList();
    }

    /** The store, without loading any toolset. */
    public Operator operator() {
        return located(() -> storage(Gate.builder()).buildOperator());
    }

    public Gate gate() {
        return gate(Gate.builder(), new LinkedHashMap<>());
    }

    /**
     * Adds all of the config to what the builder has, and builds.
     *
     * @param toolsets gets those that config names
     */
    public Gate gate(GateBuilder builder, Map<String, Toolset> toolsets) {
        return gate(builder, toolsets, unchanged -> {});
    }

    /** @param last changes the builder after config has */
    public Gate gate(GateBuilder builder, Map<String, Toolset> toolsets, Consumer<GateBuilder> last) {
        rules(builder);
        ConfigBounds.ifSet(
                config.instructions(),
                text -> builder.instructions(
                        located(() -> text.source(root.locate("instructions").directory()))));
        try {
            requireNonNull(config.toolsets())
                    .forEach((name, node) -> toolsets.put(name, plugins.get().addToolset(builder, name, node, binder)));
            last.accept(builder);
        } catch (RuntimeException e) {
            toolsets.values().forEach(ServerConfig::abandon);
            throw e instanceof ConfigException mistake ? plugins.get().explained(mistake, root) : e;
        }
        return located(builder::build);
    }

    private static void abandon(Toolset toolset) {
        try {
            toolset.close();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(ServerConfig.class).warn("A toolset did not close", e);
        }
    }

    /** Adds everything about the gate that can change while it runs, and its store. */
    public GateBuilder rules(GateBuilder builder) {
        storage(builder);
        located(() -> StageSections.apply(config, builder));
        List<ConfigNode> interceptors = requireNonNullElse(config.interceptors(), List.of());
        for (int i = 0; i < interceptors.size(); i++) {
            builder.interceptor(plugins.get().interceptor(i, interceptors.get(i), binder));
        }
        return builder;
    }

    private GateBuilder storage(GateBuilder builder) {
        builder.home(sources.home().directory()).secrets(secrets);
        ConfigBounds.ifSet(config.store(), store -> builder.store(store.url()));
        ConfigBounds.ifSet(config.runs(), runs -> {
            ConfigBounds.ifSet(runs.expiry(), builder::runExpiry);
            RootConfig.KeptResults kept = runs.keepResults();
            if (kept != null && !Boolean.FALSE.equals(kept.enabled())) {
                builder.keepResults(kept.maxAge(), kept.maxResult(), kept.maxRun());
            }
        });
        ConfigBounds.ifSet(config.receipts(), receipts -> {
            if (Boolean.FALSE.equals(receipts.enabled())) {
                builder.withoutReceipts();
            }
            ConfigBounds.ifSet(receipts.key(), builder::receiptKey);
            ConfigBounds.ifSet(receipts.redact(), names -> builder.redact("*", names.toArray(String[]::new)));
        });
        return builder;
    }

    public ServerLimits limits() {
        ServerLimits settings = new ServerLimits();
        ConfigBounds.ifSet(config.limits(), limits -> {
            ConfigBounds.ifSet(limits.maxRequest(), value -> settings.maxRequest = value);
            ConfigBounds.ifSet(limits.maxDepth(), value -> settings.maxDepth = value);
            ConfigBounds.ifSet(limits.concurrentCalls(), value -> settings.concurrentCalls = value);
            ConfigBounds.ifSet(limits.queuedCalls(), value -> settings.queuedCalls = value);
            ConfigBounds.ifSet(limits.drain(), value -> settings.drain = value);
        });
        return settings;
    }

    public boolean hasHttp() {
        return config.http() != null;
    }

    public HttpSettings http() {
        HttpSettings settings = new HttpSettings();
        ConfigBounds.ifSet(config.http(), http -> http.applyTo(settings));
        settings.callers = callers();
        return settings;
    }

    public Callers callers() {
        Callers callers = new Callers();
        HttpConfig http = config.http();
        String token = sources.environment().get("TOLLGATE_TOKEN");
        if (token != null && (http == null || http.token() == null)) {
            secrets.add(token);
            try {
                callers.addToken(token);
            } catch (ConfigException e) {
                throw new ConfigException("", "TOLLGATE_TOKEN: " + e.getMessage(), e);
            }
        }
        located(() -> {
            ConfigBounds.ifSet(http, section -> ConfigSections.apply("http", () -> section.applyTo(callers)));
            ConfigBounds.ifSet(
                    config.console(),
                    console -> console.keys()
                            .forEach((name, key) -> ConfigSections.apply(
                                    "console.keys." + name,
                                    () -> key.addTo(callers.operators, "operator:" + ApiKeys.checkedName(name)))));
            return callers;
        });
        ownConsoleKey().ifPresent(key -> callers.operators.add(ApiKeys.hash(key), Principal.named("operator:local")));
        return callers;
    }

    /** The key in the home folder, which opens the console unless config names operators. */
    public Optional<String> ownConsoleKey() {
        if (config.console() != null) {
            return Optional.empty();
        }
        try {
            String key = TextFiles.read(sources.home().fileOnce("console.key", () -> ApiKeys.generate() + "\n"), 1024)
                    .strip();
            secrets.add(key);
            return Optional.of(key).filter(text -> text.length() >= 16);
        } catch (IOException e) {
            LoggerFactory.getLogger(ServerConfig.class)
                    .warn(
                            "The console stays closed, as its key cannot be kept in {}: {}",
                            sources.home().directory(),
                            e.toString());
            return Optional.empty();
        }
    }

    public Optional<Tracing> tracing() {
        RootConfig.TracingConfig tracing = config.tracing();
        return tracing == null
                ? Optional.empty()
                : Optional.of(located(() -> new Tracing(
                        tracing.endpoint(),
                        ConfigSections.secretHeaders(tracing.headers(), secrets),
                        requireNonNullElse(tracing.serviceName(), "tollgate"))));
    }

    public boolean logsJson() {
        RootConfig.Logs logs = config.logs();
        return logs != null && logs.format() == RootConfig.LogFormat.JSON;
    }

    public Map<String, Object> schema() {
        return plugins.get().schema();
    }

    public static Map<String, Object> builtInSchema() {
        return new Plugins(List.of()).schema();
    }
}

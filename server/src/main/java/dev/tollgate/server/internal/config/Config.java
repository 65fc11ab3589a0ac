package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.engine.GateSettings;
import dev.tollgate.internal.engine.Records;
import dev.tollgate.internal.secret.Secrets;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.server.internal.auth.Callers;
import dev.tollgate.server.internal.auth.Keys;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.observe.Tracing;
import dev.tollgate.server.internal.yaml.Binder;
import dev.tollgate.server.internal.yaml.Node;
import dev.tollgate.server.internal.yaml.Variables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** The config as read once. Each method makes one part of the product from it, and reports problems by line. */
public final class Config {
    private static final List<String> FIXED_AT_START =
            List.of("toolsets", "plugins", "store", "tracing", "logs", "instructions", "runs");

    private final Sources sources;
    private final Secrets secrets;
    private final Node.Section root;
    private final Map<Path, String> stamps;
    private final Binder binder;
    private final RootConfig config;
    private final Lazy<Plugins> plugins;

    /** @param secrets gets every secret that is found */
    public Config(Sources sources, Secrets secrets) {
        this.sources = sources;
        this.secrets = secrets;
        stamps = Sources.stamps(sources.files());
        root = sources.read();
        binder = new Binder(
                new Variables(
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
    public Config reread() {
        return new Config(sources, secrets);
    }

    /** The state of the files just before they were read. */
    Map<Path, String> stamps() {
        return stamps;
    }

    public Sources sources() {
        return sources;
    }

    /** Runs something that may find fault with a key, and adds that key's file and line. */
    public <T> T located(Supplier<T> work) {
        try {
            return work.get();
        } catch (ConfigException e) {
            throw Binder.located(e, root, "");
        }
    }

    /** The sections that differ from the other's, of those that only a restart applies. */
    public List<String> needingRestart(Config other) {
        Function<Node.Section, Function<String, Optional<Object>>> part =
                tree -> key -> Optional.ofNullable(tree.members().get(key))
                        .map(node -> key.equals("http") && node instanceof Node.Section http
                                ? http.without("keys", "token", "oauth")
                                : node)
                        .map(node -> key.equals("limits") && node instanceof Node.Section limits
                                ? limits.without("timeout", "max_result")
                                : node)
                        .map(node -> key.equals("receipts") && node instanceof Node.Section receipts
                                ? receipts.without("redact")
                                : node)
                        .map(Node::content)
                        .filter(content -> !content.equals(Map.of()));
        return Stream.concat(FIXED_AT_START.stream(), Stream.of("http", "limits", "receipts"))
                .filter(key -> !part.apply(root)
                        .apply(key)
                        .equals(part.apply(other.root).apply(key)))
                .toList();
    }

    /** The store, without loading any toolset. */
    public Records records() {
        return located(() -> Records.of(storage()));
    }

    public Engine engine() {
        GateSettings settings = rules();
        Bounds.ifSet(
                config.instructions(),
                text -> settings.instructions.add(
                        located(() -> text.source(root.locate("instructions").directory()))));
        try {
            requireNonNull(config.toolsets())
                    .forEach((name, node) -> settings.toolsets.add(plugins.get().toolset(name, node, binder)));
        } catch (RuntimeException e) {
            Engine.closeAll(settings.toolsets);
            throw e instanceof ConfigException mistake ? plugins.get().explained(mistake, root) : e;
        }
        return located(() -> new Engine(settings));
    }

    /** Everything about the gate that can change while it runs. */
    public GateSettings rules() {
        GateSettings settings = storage();
        located(() -> {
            Bounds.ifSet(
                    config.pools(),
                    pools -> pools.forEach(
                            (name, pool) -> settings.pools.put(name, Sections.read("pools." + name, pool::toBudget))));
            Bounds.ifSet(
                    config.tools(),
                    tools -> tools.forEach(
                            (glob, tool) -> Sections.apply("tools." + glob, () -> tool.applyTo(settings.tool(glob)))));
            Bounds.ifSet(
                    config.policy(),
                    policy -> Sections.apply("policy", () -> policy.applyTo(settings.policy, secrets)));
            Bounds.ifSet(config.recovery(), recovery -> {
                Bounds.ifSet(
                        recovery.onError(),
                        onError -> settings.recovery = Sections.read("recovery.on_error", onError::toRecovery));
                settings.maxTotalErrors = recovery.maxTotalErrors();
            });
            return settings;
        });
        Bounds.ifSet(config.approvals(), approvals -> {
            Bounds.ifSet(approvals.wait_(), wait -> settings.approvals.wait = wait);
            Bounds.ifSet(approvals.expiry(), expiry -> settings.approvals.expiry = expiry);
            Bounds.ifSet(
                    approvals.webhook(),
                    webhook -> settings.approvals.webhook =
                            located(() -> Sections.read("approvals.webhook", () -> webhook.toSettings(secrets))));
        });
        Bounds.ifSet(config.limits(), limits -> {
            Bounds.ifSet(limits.timeout(), timeout -> settings.timeout = timeout);
            Bounds.ifSet(limits.maxResult(), size -> settings.maxResult = size);
        });
        Bounds.ifSet(
                config.interceptors(),
                nodes -> nodes.forEach(node -> settings.interceptors.add(
                        plugins.get().interceptor(settings.interceptors.size(), node, binder))));
        return settings;
    }

    private GateSettings storage() {
        GateSettings settings = new GateSettings();
        settings.home = sources.home();
        settings.secrets = secrets;
        Bounds.ifSet(config.store(), store -> settings.storeUrl = store.url());
        Bounds.ifSet(config.runs(), runs -> settings.runExpiry = runs.expiry());
        Bounds.ifSet(config.receipts(), receipts -> {
            settings.receipts = !Boolean.FALSE.equals(receipts.enabled());
            settings.receiptKey = receipts.key();
            Bounds.ifSet(receipts.redact(), settings.tool("*").redact::addAll);
        });
        return settings;
    }

    public ServerLimits limits() {
        ServerLimits settings = new ServerLimits();
        Bounds.ifSet(config.limits(), limits -> {
            Bounds.ifSet(limits.maxRequest(), value -> settings.maxRequest = value);
            Bounds.ifSet(limits.maxDepth(), value -> settings.maxDepth = value);
            Bounds.ifSet(limits.concurrentCalls(), value -> settings.concurrentCalls = value);
            Bounds.ifSet(limits.queuedCalls(), value -> settings.queuedCalls = value);
            Bounds.ifSet(limits.drain(), value -> settings.drain = value);
        });
        return settings;
    }

    public HttpSettings http() {
        HttpSettings settings = new HttpSettings();
        Bounds.ifSet(config.http(), http -> http.applyTo(settings));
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
            Bounds.ifSet(http, section -> Sections.apply("http", () -> section.applyTo(callers)));
            Bounds.ifSet(
                    config.console(),
                    console -> console.keys()
                            .forEach((name, key) -> Sections.apply(
                                    "console.keys." + name,
                                    () -> key.addTo(callers.operators, "operator:" + Keys.checkedName(name)))));
            return callers;
        });
        ownConsoleKey().ifPresent(key -> callers.operators.add(Keys.hash(key), Principal.named("operator:local")));
        return callers;
    }

    /** The key in the home folder, which opens the console unless config names operators. */
    public Optional<String> ownConsoleKey() {
        if (config.console() != null) {
            return Optional.empty();
        }
        try {
            String key = TextFiles.read(sources.home().fileOnce("console.key", () -> Keys.generate() + "\n"), 1024)
                    .strip();
            secrets.add(key);
            return Optional.of(key).filter(text -> text.length() >= 16);
        } catch (IOException e) {
            LoggerFactory.getLogger(Config.class)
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
                        Sections.secretHeaders(tracing.headers(), secrets),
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

package dev.tollgate.mcp.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.StoreException;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.internal.toolset.ChangingToolset;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The allowed tools of another MCP server. What is published is always what is pinned, never what was just heard. */
public final class UpstreamTools implements ChangingToolset {
    private static final Duration TO_CHECK = Duration.ofMinutes(3);

    private final UpstreamConfig config;
    private final Path directory;
    private final CompletableFuture<Boolean> firstOutcome = new CompletableFuture<>();
    private @Nullable Host host;
    private @Nullable UpstreamSupervisor server;
    private long startedAt;
    private boolean wasAsked;
    private Map<String, Map<String, Object>> pinned = Map.of();
    /** Null until the server has been heard from. */
    private volatile @Nullable Map<String, Map<String, Object>> offered;

    private volatile List<String> allNames = List.of();

    public UpstreamTools(UpstreamConfig config, Path directory) {
        this.config = config;
        this.directory = directory;
    }

    @Override
    public synchronized void start(Host host) {
        this.host = host;
        config.hideIn(host.secrets());
        UpstreamLog log = new UpstreamLog(host.name(), host.secrets());
        Lazy<HttpClient> client = new Lazy<>(HttpUpstream::newClient);
        server = new UpstreamSupervisor(
                config,
                rpc -> config.url() == null
                        ? new StdioUpstream(config, directory, rpc, log)
                        : new HttpUpstream(config, client.get(), rpc),
                log,
                tools -> listed(tools, host, log),
                firstOutcome);
        Future<?> unused = firstOutcome.thenRunAsync(this::wake, task -> Threads.start("upstream-wake", task));
        startedAt = System.nanoTime();
        server.start();
    }

    private synchronized void wake() {
        notifyAll();
    }

    /** With pins there is nothing to wait for. Without, a collision or a misspelt name should stop the start. */
    @Override
    public synchronized List<Tool> tools(ToolsetContext context) {
        if (host == null) {
            throw new ConfigException(
                    "An McpToolset must be handed to the gate itself, not wrapped in another toolset.");
        }
        if (!wasAsked) {
            wasAsked = true;
            loadPins(host);
            long end = startedAt
                    + requireNonNullElse(config.startTimeout(), Duration.ofSeconds(10))
                            .toNanos();
            try {
                while (!hasPinsForAll() && !firstOutcome.isDone() && end - System.nanoTime() > 0) {
                    TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        String name = host.name();
        UpstreamSupervisor running = requireNonNull(server);
        return pinned.values().stream()
                .map(definition -> new RelayedTool(name, definition, running, this::current)
                        .toTool(Boolean.TRUE.equals(config.trustAnnotations())))
                .toList();
    }

    private void loadPins(Host host) {
        try {
            if (offered == null) {
                pinned = allowed(host.pins().pinned(host.name()));
            }
        } catch (StoreException e) {
            LoggerFactory.getLogger(UpstreamTools.class).warn("{}: its pins cannot be read yet", host.name());
        }
    }

    private boolean hasPinsForAll() {
        return config.allowedTools().stream()
                .allMatch(glob -> pinned.keySet().stream().anyMatch(Glob.matcher(glob)));
    }

    private Map<String, Map<String, Object>> allowed(Map<String, Map<String, Object>> tools) {
        Map<String, Map<String, Object>> allowed = new TreeMap<>(tools);
        allowed.keySet().removeIf(name -> !config.allows(name));
        return allowed;
    }

    private Optional<Map<String, Object>> current(String tool) {
        return Optional.ofNullable(offered).map(tools -> tools.get(tool));
    }

    /** Pins what is new, and notes what differs. Returns whether any does. */
    private boolean listed(Map<String, Map<String, Object>> all, Host host, UpstreamLog log) {
        Map<String, Map<String, Object>> seen = allowed(all);
        seen.replaceAll((name, tool) -> RelayedTool.definitionOf(tool));
        Map<String, Map<String, Object>> before = offered;
        Map<String, Map<String, Object>> pins = allowed(host.pins().pinned(host.name()));
        Map<String, Map<String, Object>> differing = new TreeMap<>();
        seen.forEach((name, definition) -> {
            if (pins.putIfAbsent(name, definition) == null) {
                host.pins().pin(host.name(), name, definition);
            } else if (!definition.equals(pins.get(name))) {
                differing.put(name, definition);
            }
        });
        if (!seen.equals(before)) {
            host.pins().noteChanges(host.name(), differing);
            differing
                    .keySet()
                    .forEach(name -> log.note("has changed " + name + ", which is held. See: tollgate pins list"));
        }
        boolean changed;
        synchronized (this) {
            changed = wasAsked && (before == null || !seen.keySet().equals(before.keySet()) || !pins.equals(pinned));
            pinned = pins;
            offered = seen;
            allNames = List.copyOf(all.keySet());
        }
        firstOutcome.complete(true);
        if (changed) {
            host.toolsChanged().run();
        }
        return !differing.isEmpty();
    }

    @Override
    public boolean offers(String tool) {
        return offered == null || current(tool).isPresent();
    }

    @Override
    public Predicate<String> awaited() {
        return offered == null ? name -> Glob.isPattern(name) || config.allows(name) : name -> false;
    }

    @Override
    public List<String> check() throws InterruptedException {
        UpstreamSupervisor running;
        synchronized (this) {
            running = requireNonNull(server);
        }
        try {
            running.session(TO_CHECK);
        } catch (UpstreamFailure e) {
            throw new ToolException(
                    ErrorCode.UNAVAILABLE, "The server " + Texts.sentence(String.valueOf(e.getMessage())));
        }
        for (String glob : config.allowedTools()) {
            if (!glob.equals("*") && allNames.stream().noneMatch(Glob.matcher(glob))) {
                String near = Spelling.suggestion(glob, allNames);
                throw new ConfigException(
                        "allowed_tools",
                        "\"" + glob + "\" in allowed_tools names no tool of the server."
                                + (near.isEmpty()
                                        ? " It has: " + Texts.visible(Texts.cut(String.join(", ", allNames), 2000))
                                                + "."
                                        : near));
            }
        }
        synchronized (this) {
            return pinned.keySet().stream()
                    .filter(name -> current(name)
                            .filter(now -> !now.equals(pinned.get(name)))
                            .isPresent())
                    .map(name -> name + " has changed, and is held. See the difference with: tollgate pins list")
                    .toList();
        }
    }

    @Override
    public void close() {
        UpstreamSupervisor running;
        synchronized (this) {
            running = server;
        }
        if (running != null) {
            running.close();
        }
    }
}

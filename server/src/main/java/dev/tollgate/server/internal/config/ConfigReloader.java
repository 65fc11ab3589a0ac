package dev.tollgate.server.internal.config;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.server.internal.auth.Callers;
import dev.tollgate.server.internal.http.HttpSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies changed config files to a running server. A file with any fault changes nothing. */
public final class ConfigReloader {
    private static final Duration POLL = Duration.ofMillis(500);

    private final ServerConfig started;
    private final List<Path> files;
    private final Gate gate;
    private final @Nullable HttpSettings http;

    private volatile Runnable afterReload = () -> {};

    public ConfigReloader(ServerConfig started, Gate gate, @Nullable HttpSettings http) {
        this.started = started;
        this.files = List.copyOf(started.stamps().keySet());
        this.gate = gate;
        this.http = http;
    }

    public void afterReload(Runnable action) {
        afterReload = action;
    }

    /** Polls, which also sees a swapped link. A change counts once it has stood still, so no half-written file does. */
    public void watch() {
        if (files.isEmpty()) {
            return;
        }
        Threads.start("config", () -> {
            Map<Path, String> applied = started.stamps();
            Map<Path, String> last = applied;
            while (true) {
                java.util.concurrent.locks.LockSupport.parkNanos(POLL.toNanos());
                Map<Path, String> now = ConfigSources.stamps(files);
                if (now.equals(last) && !now.equals(applied)) {
                    applied = now;
                    reload();
                }
                last = now;
            }
        });
    }

    public synchronized void reload() {
        Logger log = LoggerFactory.getLogger(ConfigReloader.class);
        try {
            ServerConfig changed = started.reread();
            if (!changed.stamps().keySet().containsAll(files)) {
                throw new ConfigException("The config file is gone.");
            }
            Callers callers = http == null ? null : checkedCallers(changed, http);
            GateBuilder rules = changed.rules(Gate.builder());
            changed.located(() -> {
                gate.reconfigure(rules);
                return rules;
            });
            if (http != null && callers != null) {
                http.callers = callers;
            }
            afterReload.run();
            List<String> stale = changed.needingRestart(started);
            log.info(
                    "Config reloaded.{}",
                    stale.isEmpty() ? "" : " Changes to " + String.join(", ", stale) + " need a restart.");
        } catch (RuntimeException e) {
            log.error("Config not reloaded; the old one stays in force. {}", Texts.reason(e));
        }
    }

    private static Callers checkedCallers(ServerConfig changed, HttpSettings http) {
        Callers callers = changed.callers();
        if (http.callers.requiresCredential() && !callers.requiresCredential()) {
            throw new ConfigException("It would switch authentication off, which only a restart may do.");
        }
        http.check(callers);
        return callers;
    }
}

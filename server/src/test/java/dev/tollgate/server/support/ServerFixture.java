package dev.tollgate.server.support;

import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.engine.EngineHolder;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.site.Site;
import dev.tollgate.testkit.TestClock;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.AfterEach;

/** Serves the probe's tools in this process, with settings that a test may change first. */
public abstract class ServerFixture {
    protected final Probe probe = new Probe("hello");
    protected final TestClock clock = new TestClock();
    protected final ServerLimits limits = new ServerLimits();
    protected final HttpSettings http = new HttpSettings();
    protected final GateBuilder builder =
            Gate.builder().inMemoryStore().clock(clock).toolset(probe);
    protected final Deque<AutoCloseable> cleanUp = new ArrayDeque<>();
    protected Engine engine;

    protected Engine buildGate() {
        engine = EngineHolder.engineOf(builder.build());
        cleanUp.push(engine);
        return engine;
    }

    protected URI serve() {
        http.port = 0;
        Site site = Site.serve(buildGate(), http, limits);
        cleanUp.push(site);
        return site.address("/mcp");
    }

    @AfterEach
    void stop() throws Exception {
        probe.release.countDown();
        for (AutoCloseable part : cleanUp) {
            part.close();
        }
    }
}

package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.CallChannel;
import dev.tollgate.PreparedCall;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.gate.Receipts;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.Relay;
import dev.tollgate.server.support.ServerFixture;
import dev.tollgate.sql.SQLToolset;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.ScratchDatabase;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tool that runs on the thread that read its call must be stopped, and answered for, like any other. */
class PromptToolTest extends ServerFixture {
    private static final String ENDLESS =
            "SELECT count(*) FROM generate_series(1, 100000) a, generate_series(1, 100000) b";

    private volatile boolean vouches = true;

    private Client connect() {
        Tool hold = probe.tools(null).stream()
                .filter(tool -> tool.name().equals("hold"))
                .findFirst()
                .orElseThrow();
        builder.tool(Tool.builder("prompt_hold").buildPrepared(prompt(hold.handler())))
                .tool(Tool.builder("thread")
                        .buildPrepared(prompt(
                                (arguments, context) -> Thread.currentThread().getName())));
        return overStdio(false).opened();
    }

    private Tool.Preparer prompt(Tool.Handler handler) {
        return new Tool.Preparer() {
            @Override
            public PreparedCall prepare(ToolCall call) {
                return context -> handler.handle(call.arguments(), context);
            }

            @Override
            public boolean stopsPromptly() {
                return vouches;
            }
        };
    }

    @Test
    void onlyAClientsCallOfAToolThatVouchesForItsStopKeepsItsThread() {
        Client client = connect();
        assertThat(Client.text(client.call("thread", Map.of()))).startsWith("tollgate-stdio");
        assertThat(gate.call(ToolCall.of("thread", Map.of()), new CallChannel()).text())
                .startsWith("tollgate-tool");
        vouches = false;
        assertThat(Client.text(client.call("thread", Map.of()))).startsWith("tollgate-tool");
    }

    @Test
    void deadlineStopsItAndTheNextCallIsUntouched() {
        builder.timeout("prompt_hold", Duration.ofMillis(300));
        Client client = connect();
        assertThat(Client.text(client.call("prompt_hold", Map.of()))).contains("did not finish within 300ms");
        assertThat(probe.stopped.availablePermits()).isOne();
        assertThat(Client.text(client.call("echo", Map.of()))).isEqualTo("hello");
    }

    @Test
    void otherCallsAndItsCancellationAreReadWhileItRuns() throws Exception {
        Client client = connect();
        long id = client.start("prompt_hold", Map.of());
        probe.started.acquire();
        assertThat(Client.text(client.call("echo", Map.of()))).isEqualTo("hello");
        client.cancel(id);
        probe.stopped.acquire();
        Eventually.holds(
                "the receipt",
                () -> !gate.operator()
                        .receipts()
                        .latest(Receipts.Filter.ALL.tool("prompt_hold").outcome("cancelled"), 1)
                        .isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"SELECT 1", "SELECT * FROM made_a_moment_ago"})
    void queryIsAnsweredThoughTheNetworkWentSilent(String sql) throws Exception {
        ScratchDatabase database = database();
        URI address = URI.create(database.url().substring("jdbc:".length()));
        Relay relay = new Relay(address);
        cleanUp.push(relay);
        Client client = queries(database.url().replace(address.getAuthority(), "127.0.0.1:" + relay.port()));
        relay.silent = true;
        assertThat(Client.meta(client.call("query", Map.of("sql", sql)), "error"))
                .isEqualTo("timeout");
        relay.close();
    }

    @Test
    void queryIsStoppedAtItsDeadlineAndTheNextOneWorks() throws Exception {
        Client client = queries(database().url());
        assertThat(Client.meta(client.call("query", Map.of("sql", ENDLESS)), "error"))
                .isEqualTo("timeout");
        assertThat(Client.text(client.call("query", Map.of("sql", "SELECT 42"))))
                .contains("[[42]]");
    }

    private ScratchDatabase database() {
        ScratchDatabase database = ScratchDatabase.postgres();
        cleanUp.push(database);
        return database;
    }

    /** Returns just after a query has worked, which is when the next one keeps its thread. */
    private Client queries(String url) throws Exception {
        builder.toolset(SQLToolset.builder(url).build()).timeout("query", Duration.ofSeconds(1));
        Client client = connect();
        Eventually.holds(
                "a query works",
                () -> Client.text(client.call("query", Map.of("sql", "SELECT 7")))
                        .contains("[[7]]"));
        return client;
    }
}

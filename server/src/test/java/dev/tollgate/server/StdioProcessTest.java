package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.internal.json.Json;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.Install;
import dev.tollgate.server.support.InstallFixture;
import dev.tollgate.server.support.StreamClient;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Needs;
import dev.tollgate.testkit.Together;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StdioProcessTest extends InstallFixture {
    @Test
    void inputClosedDuringACallStillGetsItsAnswerAndLeavesNoWorker() throws Exception {
        install.config("toolsets: {probe: {type: probe}, py: {type: python}}");
        Process server = install.start("stdio").process();
        StreamClient client = StreamClient.of(server, false);
        assertThat(Client.text(client.opened().call("run_python_code", Map.of("python_code", "6 * 7"))))
                .contains("42");
        List<ProcessHandle> workers = server.descendants().toList();
        Path go = install.folder.resolve("go");
        long id = client.hold(Map.of("until", go.toString()));
        client.close();
        Files.createFile(go);
        assertThat(Client.text(client.result(id))).isEqualTo("released");
        assertThat(server.waitFor()).isZero();
        assertThat(workers).isNotEmpty();
        Eventually.holds(
                "no worker",
                () -> workers.stream()
                        .noneMatch(worker -> worker.info().command().isPresent()));
    }

    @Test
    void callThatOutlastsTheDrainIsCancelledAndAnswered() throws Exception {
        install.probeConfig("limits: {drain: 100ms}");
        Process server = install.start("stdio").process();
        StreamClient client = StreamClient.of(server, true);
        long id = client.hold(Map.of());
        client.close();
        assertThat(Client.meta(client.result(id), "error")).isEqualTo("cancelled");
        assertThat(server.waitFor()).isZero();
    }

    @Test
    void textIsUtf8BothWaysWhateverTheLocale() throws Exception {
        install.environment.putAll(Map.of("LANG", "C", "LC_ALL", "C"));
        install.jvm.add("-Dfile.encoding=ISO-8859-1");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + install.folder.resolve("pets.db"));
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE pet (name TEXT)");
        }
        install.config("toolsets: {}");
        Client client = StreamClient.of(
                        install.start("stdio", "--db", "pets.db").process(), false)
                .opened();
        assertThat(Client.text(client.call("query", Map.of("sql", "SELECT 'żółw 亀' AS name, length('żółw 亀') AS n"))))
                .contains("[[\"żółw 亀\",6]]");
    }

    @Test
    void serviceThatPrintsOrReadsCannotTouchTheProtocolNorShowASecret() throws Exception {
        install.environment.put("SHOP_PASSWORD", "hunter-2");
        install.config("toolsets: {probe: {type: probe, word: '${SHOP_PASSWORD}'}}");
        Install.Server server = install.start("stdio", "--verbose");
        StreamClient client = StreamClient.of(server.process(), false);
        assertThat(Client.text(client.opened().call("noisy", Map.of()))).isEqualTo("read -1");
        client.close();
        client.awaitEnd();
        assertThat(client.received).allMatch(message -> message.containsKey("jsonrpc"));
        assertThat(server.log())
                .contains("printed by a service: [secret]", "noisy by local")
                .doesNotContain("hunter-2");
    }

    @Test
    void twoServersOnOneHomeSpendOnePoolAndKeepOneChain() throws Exception {
        install.probeConfig("tools: {pay: {budget: {limit: 150, scope: global}}}");
        List<Client> clients = List.of(
                StreamClient.of(install.start("stdio").process(), false),
                StreamClient.of(install.start("stdio").process(), true));
        List<String> codes =
                Together.run(8, 200, i -> Client.meta(clients.get(i % 2).call("pay", Map.of("amount", i)), "error"));
        assertThat(codes.stream().collect(Collectors.groupingBy(code -> code, Collectors.counting())))
                .isEqualTo(Map.of("", 150L, "budget_exhausted", 50L));
        assertThat(install.out("receipts", "verify")).startsWith("350 receipts verified");
    }

    @Test
    void everyAnsweredCallHasItsReceiptAfterKillNine() throws Exception {
        install.probeConfig("");
        Install.Server server = install.start("stdio");
        StreamClient client = StreamClient.of(server.process(), true);
        List<Long> ids = IntStream.range(0, 500)
                .mapToObj(i -> client.start("pay", Map.of("amount", i)))
                .toList();
        client.result(ids.get(100));
        server.signal("KILL");
        client.awaitEnd();
        List<String> answered = client.received.stream()
                .filter(message -> message.containsKey("result"))
                .map(message -> Client.meta(Json.asObject(message.get("result")), "receipt"))
                .toList();
        assertThat(install.out("receipts", "export")
                        .lines()
                        .map(Json::parseObject)
                        .filter(receipt -> receipt.get("kind").equals("call"))
                        .map(receipt -> receipt.get("id")))
                .containsAll(answered)
                .hasSizeGreaterThan(0);
        assertThat(install.out("receipts", "verify")).contains("receipts verified");
    }

    @Test
    void fullDiskRefusesCallsUntilThereIsRoom() throws Exception {
        Path disk = Files.createDirectory(install.folder.resolve("disk"));
        install.probeConfig("");
        install.environment.putAll(Map.of(
                "TOLLGATE_CONFIG", install.home.resolve("tollgate.yaml").toString(), "TOLLGATE_HOME", disk.toString()));
        install.wrapper.addAll(List.of(
                Needs.program("bwrap").toString(),
                "--dev-bind",
                "/",
                "/",
                "--size",
                "4194304",
                "--tmpfs",
                disk.toString()));
        Process server = install.start("stdio").process();
        Client client = StreamClient.of(server, true);
        assertThat(Client.meta(client.call("pay", Map.of("amount", 1)), "error"))
                .isEmpty();
        Path filler =
                Path.of("/proc/" + server.children().findFirst().orElseThrow().pid() + "/root" + disk, "filler");
        assertThatThrownBy(() -> Files.write(filler, new byte[4 << 20])).hasMessageContaining("No space left");
        assertThat(Stream.of("pay", "echo")
                        .map(tool -> Client.meta(
                                client.call(tool, tool.equals("pay") ? Map.of("amount", 2) : Map.of()), "error")))
                .containsOnly("store_unavailable");
        Files.delete(filler);
        assertThat(Client.meta(client.call("pay", Map.of("amount", 3)), "error"))
                .isEmpty();
    }
}

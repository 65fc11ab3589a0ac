package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.Install;
import dev.tollgate.server.support.InstallFixture;
import dev.tollgate.server.support.WebClient;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Needs;
import dev.tollgate.testkit.Ports;
import dev.tollgate.testkit.ScratchDatabase;
import dev.tollgate.testkit.Together;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Real processes behind a real nginx. */
class DeploymentTest extends InstallFixture {
    private Process nginx;

    @AfterEach
    void stopProxy() throws InterruptedException {
        if (nginx != null) {
            nginx.destroy();
            nginx.waitFor();
        }
    }

    private URI proxy(List<URI> backends) throws Exception {
        int port = Ports.free();
        Path config = Files.writeString(
                install.folder.resolve("nginx.conf"),
                Resources.text(DeploymentTest.class, "nginx.conf")
                        .replace("@port@", "" + port)
                        .replace(
                                "@backends@",
                                backends.stream()
                                        .map(backend -> "server " + backend.getAuthority() + ";")
                                        .collect(Collectors.joining(" "))));
        nginx = new ProcessBuilder(
                        Needs.program("nginx").toString(),
                        "-p",
                        install.folder.toString(),
                        "-e",
                        "nginx.log",
                        "-c",
                        config.toString())
                .inheritIO()
                .start();
        Eventually.holds("nginx", () -> Files.exists(install.folder.resolve("nginx.pid")));
        return URI.create("http://127.0.0.1:" + port + "/mcp");
    }

    @Test
    void streamsPassAProxyWithItsDefaultSettings() throws Exception {
        install.probeConfig("http: {allowed_hosts: [mcp.example]}");
        Client client = new WebClient(
                        false,
                        proxy(List.of(
                                install.start("streamable-http", "--port", "0").endpoint())))
                .opened();
        Path go = install.folder.resolve("go");
        long id = client.hold(Map.of("until", go.toString()));
        Files.createFile(go);
        assertThat(Client.text(client.result(id))).isEqualTo("released");
    }

    @Test
    void twoReplicasShareAPoolApprovalsAndOneChainThroughAKill() throws Exception {
        try (ScratchDatabase database = ScratchDatabase.postgres()) {
            install.probeConfig("store: '" + database.url()
                    + "'\nhttp: {allowed_hosts: [mcp.example]}\napprovals: {wait: 0s}\npools: {all: {limit: 1000, scope: global}}\n"
                    + "tools: {echo: {budget: {pool: all}}, pay: {approval: true}}");
            List<Install.Server> replicas = List.of(
                    install.start("streamable-http-stateless", "--port", "0"),
                    install.start("streamable-http-stateless", "--port", "0"));
            List<URI> direct =
                    List.of(replicas.get(0).endpoint(), replicas.get(1).endpoint());
            URI front = proxy(direct);

            List<String> codes = Together.run(
                    16, 1100, i -> Client.meta(new WebClient(true, front).call("echo", Map.of()), "error"));
            assertThat(codes.stream().collect(Collectors.groupingBy(code -> code, Collectors.counting())))
                    .isEqualTo(Map.of("", 1000L, "budget_exhausted", 100L));
            assertThat(direct)
                    .allMatch(replica -> WebClient.get(replica.resolve("/metrics"), "")
                            .body()
                            .contains("outcome=\"ok\",tool=\"echo\""));

            install.out(
                    "approvals",
                    "approve",
                    Client.meta(new WebClient(true, direct.get(0)).call("pay", Map.of("amount", 5)), "approval"));
            assertThat(Stream.of(1, 1, 0)
                            .map(replica -> Client.meta(
                                    new WebClient(true, direct.get(replica)).call("pay", Map.of("amount", 5)),
                                    "error")))
                    .containsExactly("", "approval_pending", "approval_pending");

            List<String> answered = Together.run(16, 600, i -> {
                        if (i == 200) {
                            replicas.get(0).process().destroyForcibly();
                        }
                        Client client = new WebClient(true, front);
                        client.start("who", Map.of());
                        return Client.meta(
                                Json.asObject(client.await(message -> true).get("result")), "receipt");
                    })
                    .stream()
                    .filter(receipt -> !receipt.isEmpty())
                    .toList();
            assertThat(answered).hasSizeGreaterThan(500);
            assertThat(install.out("receipts", "export")
                            .lines()
                            .map(line -> Json.parseObject(line).get("id"))
                            .collect(Collectors.toSet()))
                    .containsAll(answered);
            assertThat(install.out("receipts", "verify")).contains("receipts verified");
        }
    }

    @Test
    void tlsComesFromPemFiles() throws Exception {
        Process openssl = new ProcessBuilder(
                        Needs.program("openssl").toString(),
                        "req",
                        "-x509",
                        "-newkey",
                        "rsa:2048",
                        "-nodes",
                        "-keyout",
                        "key.pem",
                        "-out",
                        "cert.pem",
                        "-subj",
                        "/CN=test",
                        "-addext",
                        "subjectAltName=IP:127.0.0.1")
                .directory(install.home.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(openssl.waitFor()).isZero();
        install.probeConfig("http: {tls: {certificate: cert.pem, key: key.pem}}");
        URI endpoint = install.start("streamable-http", "--port", "0").endpoint();
        KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
        trusted.load(null);
        trusted.setCertificateEntry(
                "test",
                CertificateFactory.getInstance("X.509")
                        .generateCertificate(
                                new ByteArrayInputStream(Files.readAllBytes(install.home.resolve("cert.pem")))));
        TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        managers.init(trusted);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, managers.getTrustManagers(), null);
        assertThat(endpoint.getScheme()).isEqualTo("https");
        assertThat(Client.text(new WebClient(
                                false,
                                endpoint,
                                HttpClient.newBuilder().sslContext(context).build())
                        .opened()
                        .call("echo", Map.of())))
                .isEqualTo("hello");

        install.probeConfig("http: {tls: {certificate: key.pem, key: cert.pem}}");
        assertThat(install.run("check").out()).contains("FAIL  http", "tollgate.yaml:2", "TLS cannot be set up");
    }
}

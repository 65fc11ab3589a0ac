package dev.tollgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import dev.tollgate.Effect;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.auth.ApiKeys;
import dev.tollgate.server.internal.auth.JwtVerifier;
import dev.tollgate.server.internal.auth.OAuthSettings;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.ServerFixture;
import dev.tollgate.server.support.WebClient;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OAuthTest extends ServerFixture {
    private static final String RESOURCE = "https://mcp.example/mcp";

    private final AtomicReference<RSAKey> published = new AtomicReference<>();
    private HttpServer issuer;
    private String issuerUrl;
    private URI endpoint;

    @BeforeEach
    void startIssuer() throws Exception {
        published.set(new RSAKeyGenerator(2048).keyID("first").generate());
        issuer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        issuer.createContext("/jwks", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(new JWKSet(published.get()).toString().getBytes(UTF_8));
            exchange.close();
        });
        issuer.start();
        cleanUp.push(() -> issuer.stop(0));
        issuerUrl = "http://127.0.0.1:" + issuer.getAddress().getPort();
        trust(null, "mcp", null, null);
        builder.filter((principal, tool) ->
                        !tool.name().equals("pay") || principal.roles().contains("payer"))
                .rule(Rule.of(Effect.DENY, "pay").when("args.amount > principal.claims.ceiling"));
        endpoint = serve();
    }

    private void trust(String audience, String scope, List<String> stepUp, List<String> clients) {
        http.callers.oauth = new JwtVerifier(new OAuthSettings(
                issuerUrl,
                issuerUrl + "/jwks",
                RESOURCE,
                audience,
                null,
                List.of(scope),
                List.of("realm.roles", "cognito:groups"),
                stepUp,
                clients));
    }

    private JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuerUrl)
                .audience(RESOURCE)
                .subject("ann")
                .claim("scope", "mcp")
                .expirationTime(Date.from(Instant.now().plusSeconds(600)));
    }

    private static String sign(JWTClaimsSet.Builder claims, RSAKey key, JWSAlgorithm algorithm) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(algorithm).keyID(key.getKeyID()).build(), claims.build());
        token.sign(
                algorithm.equals(JWSAlgorithm.HS256)
                        ? new MACSigner(key.toPublicKey().getEncoded())
                        : new RSASSASigner(key));
        return token.serialize();
    }

    private String sign(JWTClaimsSet.Builder claims) throws JOSEException {
        return sign(claims, published.get(), JWSAlgorithm.RS256);
    }

    private HttpResponse<String> attempt(String token) {
        return WebClient.get(endpoint, token);
    }

    @Test
    void challengePointsToTheMetadata() {
        assertThat(attempt("").headers().firstValue("WWW-Authenticate"))
                .contains(
                        "Bearer realm=\"tollgate\", resource_metadata=\"https://mcp.example/.well-known/oauth-protected-resource/mcp\", scope=\"mcp\"");
        for (String path :
                List.of("/.well-known/oauth-protected-resource", "/.well-known/oauth-protected-resource/mcp")) {
            assertThat(Json.parseObject(
                            WebClient.get(endpoint.resolve(path), "").body()))
                    .containsEntry("resource", RESOURCE)
                    .containsEntry("authorization_servers", List.of(issuerUrl));
        }
    }

    @Test
    void scopesRolesAndClaimsDecideWhatACallerSeesAndDoes() throws JOSEException {
        Client plain = new WebClient(true, endpoint).bearer(sign(claims()));
        assertThat(plain.toolNames()).doesNotContain("pay");
        assertThat(plain.errorCode(plain.start("pay", Map.of("amount", 1)))).isEqualTo(-32602L);
        assertThat(Client.text(plain.call("who", Map.of()))).startsWith("oauth:ann ");
        assertThat(new WebClient(true, endpoint)
                        .bearer(sign(claims().claim("scope", "mcp payer")))
                        .toolNames())
                .contains("pay");
        Client payer = new WebClient(true, endpoint)
                .bearer(sign(claims().claim("realm", Map.of("roles", List.of("payer")))
                        .claim("ceiling", 10)));
        assertThat(Stream.of(10, 11).map(amount -> Client.meta(payer.call("pay", Map.of("amount", amount)), "error")))
                .containsExactly("", "denied");
    }

    @Test
    void everyFlawedTokenGetsInvalidToken() throws JOSEException {
        Date hourAgo = Date.from(Instant.now().minusSeconds(3600));
        List<String> flawed = List.of(
                sign(claims().issuer("https://other.example")),
                sign(claims().audience("https://other.example/mcp")),
                sign(claims().audience(List.of())),
                sign(claims().expirationTime(hourAgo)),
                sign(claims().expirationTime(null)),
                sign(claims().subject(null)),
                sign(claims().notBeforeTime(Date.from(Instant.now().plusSeconds(3600)))),
                sign(claims(), published.get(), JWSAlgorithm.HS256),
                sign(claims(), published.get(), JWSAlgorithm.RS512),
                sign(claims(), new RSAKeyGenerator(2048).keyID("first").generate(), JWSAlgorithm.RS256),
                sign(claims(), new RSAKeyGenerator(2048).keyID("unknown").generate(), JWSAlgorithm.RS256),
                new PlainJWT(claims().build()).serialize(),
                "a.b.c");
        assertThat(flawed.stream().map(this::attempt)).allSatisfy(response -> {
            assertThat(response.statusCode()).as(response.body()).isEqualTo(401);
            assertThat(response.headers().firstValue("WWW-Authenticate").orElseThrow())
                    .contains("error=\"invalid_token\"");
        });
    }

    @Test
    void missingScopeGetsForbiddenWithTheScopeToAskFor() throws JOSEException {
        HttpResponse<String> response =
                attempt(sign(claims().claim("scope", "other").claim("realm", Map.of("roles", List.of("mcp")))));
        assertThat(response.statusCode()).isEqualTo(403);
        assertThat(response.headers().firstValue("WWW-Authenticate").orElseThrow())
                .contains("error=\"insufficient_scope\"", "scope=\"mcp\"");
    }

    @Test
    void roleWithASpaceIsOneRole() throws JOSEException {
        assertThat(http.callers
                        .agent("Bearer "
                                + sign(claims().claim("scope", "mcp  read")
                                        .claim("realm", Map.of("roles", "Former Admins"))))
                        .roles())
                .containsExactlyInAnyOrder("mcp", "read", "Former Admins");
    }

    /** The status of a call of "pay", and the scopes that its challenge asks for. */
    private String pay(JWTClaimsSet.Builder claims) throws JOSEException {
        http.stateless = true;
        HttpResponse<String> response = WebClient.fetch(
                "POST",
                endpoint,
                Json.write(Json.object(
                        "jsonrpc",
                        "2.0",
                        "id",
                        1,
                        "method",
                        "tools/call",
                        "params",
                        Map.of("name", "pay", "arguments", Map.of("amount", 1)))),
                Map.of("Authorization", "Bearer " + sign(claims.claim("ceiling", 10))));
        return response.statusCode()
                + response.headers()
                        .firstValue("WWW-Authenticate")
                        .orElse("")
                        .replaceFirst(".*error=\"(\\w+)\".*scope=\"(.*)\"", " $1 $2");
    }

    @Test
    void entraIdIsAskedForFullScopesAndIssuesShortOnes() throws JOSEException {
        String app = "7c1f5e0a-3b52-4d8e-9a64-2f0d1b6c8e47";
        trust(app, "api://gate/mcp", List.of("api://gate/read", "api://gate/payer", "api://gate/other"), null);
        Function<String, JWTClaimsSet.Builder> token = scp ->
                claims().audience(app).claim("scope", null).claim("scp", scp).claim("ver", "2.0");
        assertThat(pay(token.apply("mcp read")))
                .isEqualTo("403 insufficient_scope api://gate/mcp api://gate/read api://gate/payer");
        assertThat(pay(token.apply("payer"))).isEqualTo("403 insufficient_scope api://gate/mcp");
        assertThat(pay(token.apply("mcp payer").audience("another-app"))).startsWith("401 invalid_token");
        assertThat(probe.payments).hasValue(0);
        assertThat(pay(token.apply("mcp payer"))).isEqualTo("200");
        assertThat(probe.payments).hasValue(1);

        trust(app, RESOURCE + "/mcp", null, null);
        assertThat(pay(token.apply("mcp payer"))).isEqualTo("200");
        trust(app, "https://other.example/mcp", null, null);
        assertThat(pay(token.apply("mcp payer"))).startsWith("403");
    }

    @Test
    void cognitosTokenWithoutAudienceNeedsOurClientAndOurScope() throws JOSEException {
        Supplier<JWTClaimsSet.Builder> token = () -> claims().claim("aud", null)
                .claim("scope", "gate/mcp")
                .claim("client_id", "ours")
                .claim("token_use", "access")
                .claim("cognito:groups", List.of("payer"));
        trust(null, "gate/mcp", null, null);
        assertThat(pay(token.get())).startsWith("401");
        trust(null, "gate/mcp", null, List.of("ours"));
        assertThat(pay(token.get().claim("client_id", "theirs"))).startsWith("401");
        assertThat(pay(token.get().claim("token_use", "id").audience("ours"))).startsWith("401");
        assertThat(pay(token.get().audience("https://other.example"))).startsWith("401");
        assertThat(pay(token.get().claim("scope", "other/mcp"))).startsWith("403");
        assertThat(pay(token.get())).isEqualTo("200");
        assertThat(pay(token.get().audience(RESOURCE))).isEqualTo("200");
        assertThat(probe.payments).hasValue(2);
    }

    @Test
    void onlyATokenSeesWhatItCouldStepUpTo() throws JOSEException {
        trust(null, "mcp", List.of("payer"), null);
        http.callers.agents.add(ApiKeys.hash("key"), Principal.named("bot"));
        assertThat(new WebClient(true, endpoint).bearer(sign(claims())).toolNames())
                .contains("pay");
        assertThat(new WebClient(true, endpoint).bearer("key").toolNames()).doesNotContain("pay");
    }

    @Test
    void keysAreDiscoveredOnlyFromMetadataThatNamesTheIssuer() throws JOSEException {
        issuer.createContext("/.well-known/oauth-authorization-server", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(Json.write(Map.of("issuer", issuerUrl, "jwks_uri", issuerUrl + "/jwks"))
                            .getBytes(UTF_8));
            exchange.close();
        });
        for (String name : List.of(issuerUrl, issuerUrl + "/tenant")) {
            http.callers.oauth =
                    new JwtVerifier(new OAuthSettings(name, null, RESOURCE, null, null, null, null, null, null));
            assertThat(pay(claims().issuer(name))).isEqualTo(name.equals(issuerUrl) ? "200" : "503");
        }
    }

    @Test
    void rotatedKeyIsPickedUpAndTheOldOneDropped() throws JOSEException {
        String old = sign(claims());
        assertThat(new WebClient(true, endpoint).bearer(old).toolNames()).isNotEmpty();
        published.set(new RSAKeyGenerator(2048).keyID("second").generate());
        assertThat(new WebClient(true, endpoint).bearer(sign(claims())).toolNames())
                .isNotEmpty();
        assertThat(attempt(old).statusCode()).isEqualTo(401);
    }

    @Test
    void unreachableIssuerAdmitsNobody() throws JOSEException {
        issuer.stop(0);
        assertThat(attempt(sign(claims())).statusCode()).isEqualTo(503);
    }

    @Test
    void agentsTokenNeverOpensTheConsole() throws JOSEException {
        assertThat(WebClient.get(endpoint.resolve("/console/api/approvals"), sign(claims()))
                        .statusCode())
                .isEqualTo(401);
    }
}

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
import dev.tollgate.Rule;
import dev.tollgate.internal.json.Json;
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
        http.callers.oauth = new JwtVerifier(
                new OAuthSettings(issuerUrl, issuerUrl + "/jwks", RESOURCE, null, null, List.of("mcp"), "realm.roles"));
        builder.filter((principal, tool) ->
                        !tool.name().equals("pay") || principal.roles().contains("payer"))
                .rule(Rule.of(Effect.DENY, "pay").when("args.amount > principal.claims.ceiling"));
        endpoint = serve();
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

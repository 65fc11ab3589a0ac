package dev.tollgate.server.internal.auth;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.net.MalformedURLException;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Checks access tokens against the issuer's published keys, which are fetched again when a new key id appears. */
public final class JwtVerifier {
    /** Keeps a token's subject apart from the names of keys, and from {@code local}. */
    private static final String PREFIX = "oauth:";

    private static final int FETCH_TIMEOUT_MILLIS = 3000;
    private static final int MAX_JWKS_BYTES = 512 * 1024;
    private static final long MIN_FETCH_INTERVAL_MILLIS = 5000;
    private static final int MAX_SUBJECT_LENGTH = 255;

    private final OAuthSettings settings;
    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
    private volatile boolean fetchFailed;

    public JwtVerifier(OAuthSettings settings) {
        this.settings = settings;
        Set<JWSAlgorithm> algorithms =
                requireNonNullElse(settings.algorithms(), List.of("RS256", "PS256", "ES256")).stream()
                        .map(JWSAlgorithm::parse)
                        .collect(Collectors.toSet());
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(algorithms, keys(settings)));
        processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null));
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                requireNonNullElse(settings.audience(), settings.resource()),
                new JWTClaimsSet.Builder().issuer(settings.issuer()).build(),
                Set.of("sub", "exp")));
    }

    private JWKSource<SecurityContext> keys(OAuthSettings settings) {
        DefaultResourceRetriever retriever =
                new DefaultResourceRetriever(FETCH_TIMEOUT_MILLIS, FETCH_TIMEOUT_MILLIS, MAX_JWKS_BYTES);
        try {
            return JWKSourceBuilder.create(URI.create(settings.jwksUrl()).toURL(), url -> {
                        fetchFailed = true;
                        var resource = retriever.retrieveResource(url);
                        fetchFailed = false;
                        return resource;
                    })
                    .refreshAheadCache(false)
                    .rateLimited(MIN_FETCH_INTERVAL_MILLIS)
                    .outageTolerant(Duration.ofHours(1).toMillis())
                    .build();
        } catch (MalformedURLException e) {
            throw new ConfigException("http.oauth.jwks_url", "This is not a URL.", e);
        }
    }

    public OAuthSettings settings() {
        return settings;
    }

    /** May block while keys are fetched. */
    Principal verify(String token) {
        Map<String, Object> claims = Json.freezeObject(claims(token).toJSONObject());
        String subject = Json.string(claims, "sub");
        if (subject.isBlank()
                || subject.length() > MAX_SUBJECT_LENGTH
                || !Texts.visible(subject).equals(subject)
                || !(claims.get("exp") instanceof Number)) {
            throw new Unauthorized(
                    Unauthorized.Kind.INVALID_TOKEN,
                    "The token needs an expiry, and a subject of 1 to " + MAX_SUBJECT_LENGTH + " visible characters.");
        }
        Set<String> roles = new HashSet<>(words(claims.get("scope")));
        roles.addAll(words(claims.get("scp")));
        if (!roles.containsAll(settings.scopes())) {
            throw new Unauthorized(
                    Unauthorized.Kind.INSUFFICIENT_SCOPE, "The token lacks a scope that this server requires.");
        }
        roles.addAll(words(claim(claims, requireNonNullElse(settings.rolesClaim(), "roles"))));
        return new Principal(PREFIX + subject, roles, claims);
    }

    private JWTClaimsSet claims(String token) {
        try {
            return processor.process(token, null);
        } catch (KeySourceException e) {
            if (e instanceof RateLimitReachedException && !fetchFailed) {
                throw new Unauthorized(
                        Unauthorized.Kind.INVALID_TOKEN,
                        "The token is signed by a key that the issuer does not publish.");
            }
            LoggerFactory.getLogger(JwtVerifier.class).warn("The issuer's keys cannot be fetched: {}", Texts.reason(e));
            throw new Unauthorized(
                    Unauthorized.Kind.CANNOT_CHECK,
                    "The issuer's keys cannot be fetched, so the token cannot be checked. Try again later.");
        } catch (BadJOSEException e) {
            throw new Unauthorized(
                    Unauthorized.Kind.INVALID_TOKEN,
                    "The token is not valid here: " + Texts.sentence(Texts.cut(Texts.reason(e), 200)));
        } catch (ParseException | JOSEException | RuntimeException e) {
            throw new Unauthorized(
                    Unauthorized.Kind.INVALID_TOKEN, "The bearer token is neither a known key nor a signed JWT.");
        }
    }

    /** A claim's name may hold dots itself, as a URL does. */
    private static @Nullable Object claim(Map<String, Object> claims, String path) {
        int dot = path.indexOf('.');
        return claims.containsKey(path) || dot < 0
                ? claims.get(path)
                : claim(Json.asObject(claims.get(path.substring(0, dot))), path.substring(dot + 1));
    }

    private static List<String> words(@Nullable Object claim) {
        return claim instanceof String text
                ? List.of(text.split(" ", -1))
                : Json.asList(claim).stream().map(String::valueOf).toList();
    }
}

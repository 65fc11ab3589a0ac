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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Checks access tokens against the issuer's published keys, which are fetched again when a new key id appears. */
public final class JwtVerifier {
    /** Keeps a token's subject apart from the names of keys, and from {@code local}. */
    static final String PREFIX = "oauth:";

    private static final long MIN_FETCH_INTERVAL_MILLIS = 5000;
    private static final int MAX_SUBJECT_LENGTH = 255;

    private final OAuthSettings settings;
    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
    private final IssuerKeys fetcher;
    private final OAuthScopes scopes;

    public JwtVerifier(OAuthSettings settings) {
        this.settings = settings;
        this.fetcher = new IssuerKeys(settings);
        this.scopes = new OAuthScopes(settings);
        Set<JWSAlgorithm> algorithms =
                requireNonNullElse(settings.algorithms(), List.of("RS256", "PS256", "ES256")).stream()
                        .map(JWSAlgorithm::parse)
                        .collect(Collectors.toSet());
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(algorithms, keys(settings, fetcher)));
        processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null));
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                new JWTClaimsSet.Builder().issuer(settings.issuer()).build(), Set.of("sub", "exp")));
    }

    private static JWKSource<SecurityContext> keys(OAuthSettings settings, IssuerKeys fetcher) {
        try {
            return JWKSourceBuilder.create(
                            URI.create(requireNonNullElse(settings.jwksUrl(), settings.issuer()))
                                    .toURL(),
                            fetcher)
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

    public OAuthScopes scopes() {
        return scopes;
    }

    /** May block while keys are fetched. */
    Principal verify(String token) {
        JWTClaimsSet signed = claims(token);
        checkAudience(signed);
        Map<String, Object> claims = Json.freezeObject(signed.toJSONObject());
        String subject = Json.string(claims, "sub");
        if (subject.isBlank()
                || subject.length() > MAX_SUBJECT_LENGTH
                || !Texts.visible(subject).equals(subject)
                || !(claims.get("exp") instanceof Number)) {
            throw new Unauthorized(
                    Unauthorized.Kind.INVALID_TOKEN,
                    "The token needs an expiry, and a subject of 1 to " + MAX_SUBJECT_LENGTH + " visible characters.");
        }
        Set<String> roles = scopes.granted(claims);
        if (!roles.containsAll(settings.scopes())) {
            throw new Unauthorized(
                    Unauthorized.Kind.INSUFFICIENT_SCOPE, "The token lacks a scope that this server requires.");
        }
        requireNonNullElse(settings.rolesClaim(), List.of("roles"))
                .forEach(path -> roles.addAll(roles(claim(claims, path))));
        return new Principal(PREFIX + subject, roles, claims);
    }

    private JWTClaimsSet claims(String token) {
        try {
            return processor.process(token, null);
        } catch (KeySourceException e) {
            if (e instanceof RateLimitReachedException && !fetcher.lastFetchFailed()) {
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

    /** Cognito's access tokens name no audience unless a client asks for one. Its scopes then say whose a token is. */
    private void checkAudience(JWTClaimsSet token) {
        Map<String, Object> claims = token.getClaims();
        boolean ours = token.getAudience().isEmpty()
                ? settings.clientIds() != null
                        && settings.clientIds().contains(Json.string(claims, "client_id"))
                        && "access".equals(claims.get("token_use"))
                : token.getAudience().contains(settings.expectedAudience());
        if (!ours) {
            throw new Unauthorized(
                    Unauthorized.Kind.INVALID_TOKEN,
                    "The token is not meant for this server: its aud claim must hold \"" + settings.expectedAudience()
                            + "\".");
        }
    }

    /** Any name on the way may hold dots itself, as a URL or a client's id does. */
    private static @Nullable Object claim(Map<String, Object> claims, String path) {
        Object found = claims.get(path);
        for (int dot = path.indexOf('.'); found == null && dot >= 0; dot = path.indexOf('.', dot + 1)) {
            Object inner = claims.get(path.substring(0, dot));
            found = inner == null ? null : claim(Json.asObject(inner), path.substring(dot + 1));
        }
        return found;
    }

    /** A string is one role, spaces and all. */
    private static List<String> roles(@Nullable Object claim) {
        return claim instanceof String role
                ? List.of(role)
                : Json.asList(claim).stream().map(String::valueOf).toList();
    }
}

package dev.tollgate.server.internal.auth;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.internal.json.Json;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The config of {@code http.oauth}: Tollgate as an OAuth resource server. */
public record OAuthSettings(
        @Description("The authorization server, exactly as the tokens' iss claim has it.")
        String issuer,

        @Description("Where the issuer publishes its keys. Default: where its metadata says.") @Nullable
        String jwksUrl,

        @Description("The public URL of this server's MCP endpoint.")
        String resource,

        @Description("What a token's aud claim must hold. Default: the resource.") @Nullable
        String audience,

        @Description("The signature algorithms to accept. Default: RS256, PS256 and ES256.") @Nullable
        List<String> algorithms,

        @Description("Scopes that every token must have.") @Nullable
        List<String> requiredScopes,

        @Description("The claims, dotted if nested, that list a caller's roles. Default: roles.") @Nullable
        List<String> rolesClaim,

        @Description(
                "Scopes that a client may ask for later. A tool that has one among its roles is listed without it, and answers 403.")
        @Nullable
        List<String> stepUpScopes,

        @Description("The clients whose access tokens may lack aud, as Cognito's do. Needs required_scopes.") @Nullable
        List<String> clientIds) {

    /** RFC 6749 allows no space, quote or backslash, which also keeps a scope safe in a header. */
    private static final Pattern SCOPE = Pattern.compile("[\\x21\\x23-\\x5B\\x5D-\\x7E]+");

    public OAuthSettings {
        keySource(jwksUrl == null ? "issuer" : "jwks_url", requireNonNullElse(jwksUrl, issuer));
        webAddress("resource", resource);
        if (algorithms != null
                && (algorithms.isEmpty()
                        || !algorithms.stream().allMatch(name -> name.matches("(RS|PS|ES)(256|384|512)")))) {
            throw new ConfigException(
                    "algorithms", "List one or more of RS256, PS256, ES256, or their 384 and 512 forms.");
        }
        checkScopes("required_scopes", requiredScopes);
        checkScopes("step_up_scopes", stepUpScopes);
        if (clientIds != null && (requiredScopes == null || requiredScopes.isEmpty())) {
            throw new ConfigException(
                    "client_ids",
                    "Without aud, only a scope shows that a token is meant for this server. Add one of its own to required_scopes.");
        }
    }

    private static void checkScopes(String key, @Nullable List<String> scopes) {
        if (scopes != null && !scopes.stream().allMatch(SCOPE.asMatchPredicate())) {
            throw new ConfigException(key, "A scope has no spaces, quotes or backslashes. Write several as [a, b].");
        }
    }

    static URI keySource(String key, String url) {
        URI address = webAddress(key, url);
        if (!address.getScheme().equals("https")
                && !Set.of("localhost", "127.0.0.1", "[::1]").contains(address.getHost())) {
            throw new ConfigException(key, "Keys must be fetched over https, except from this machine.");
        }
        return address;
    }

    String expectedAudience() {
        return requireNonNullElse(audience, resource);
    }

    public List<String> scopes() {
        return requireNonNullElse(requiredScopes, List.of());
    }

    /** Where RFC 9728 puts the metadata of the resource. */
    public URI metadataUrl() {
        URI address = URI.create(resource);
        return address.resolve(
                "/.well-known/oauth-protected-resource" + address.getRawPath().replaceAll("/$", ""));
    }

    public Map<String, Object> metadata() {
        return Json.object(
                "resource",
                resource,
                "authorization_servers",
                List.of(issuer),
                "bearer_methods_supported",
                List.of("header"),
                "scopes_supported",
                scopes().isEmpty() ? null : scopes(),
                "resource_name",
                "Tollgate");
    }

    private static URI webAddress(String key, String text) {
        try {
            URI address = new URI(text);
            if (address.getHost() != null && Set.of("http", "https").contains(String.valueOf(address.getScheme()))) {
                return address;
            }
        } catch (URISyntaxException e) {
            throw new ConfigException(key, "This is not a URL: " + e.getReason() + ".", e);
        }
        throw new ConfigException(key, "This must be an http or https URL.");
    }
}

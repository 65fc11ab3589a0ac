package dev.tollgate.server.internal.auth;

import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.Resource;
import com.nimbusds.jose.util.ResourceRetriever;
import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.util.Map;

/** Fetches the issuer's keys: from {@code jwks_url}, or else from where the issuer's own metadata points. */
final class IssuerKeys implements ResourceRetriever {
    private static final int TIMEOUT_MILLIS = 3000;
    private static final int MAX_BYTES = 512 * 1024;

    private final OAuthSettings settings;
    private final ResourceRetriever web = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES);
    private volatile boolean failed;

    IssuerKeys(OAuthSettings settings) {
        this.settings = settings;
    }

    boolean lastFetchFailed() {
        return failed;
    }

    /** @param url the keys, or the issuer */
    @Override
    public Resource retrieveResource(URL url) throws IOException {
        failed = true;
        Resource keys = web.retrieveResource(settings.jwksUrl() == null ? discovered() : url);
        failed = false;
        return keys;
    }

    private URL discovered() throws IOException {
        try {
            Map<String, Object> metadata = Json.parseObject(metadata().getContent());
            String named = Json.string(metadata, "issuer");
            if (!named.equals(settings.issuer())) {
                throw new IOException("the issuer calls itself \"" + Texts.visible(Texts.cut(named, 200))
                        + "\". Write http.oauth.issuer exactly as its tokens have it.");
            }
            return OAuthSettings.keySource("jwks_uri", Json.string(metadata, "jwks_uri"))
                    .toURL();
        } catch (ConfigException | IllegalArgumentException e) {
            throw new IOException(
                    "the issuer's metadata has no usable jwks_uri, so set http.oauth.jwks_url. " + Texts.reason(e), e);
        }
    }

    /** Where OpenID Connect puts it, and then where RFC 8414 does. */
    private Resource metadata() throws IOException {
        URI issuer = URI.create(settings.issuer().replaceFirst("/$", ""));
        try {
            return web.retrieveResource(
                    URI.create(issuer + "/.well-known/openid-configuration").toURL());
        } catch (FileNotFoundException notOpenId) {
            try {
                return web.retrieveResource(
                        issuer.resolve("/.well-known/oauth-authorization-server" + issuer.getRawPath())
                                .toURL());
            } catch (FileNotFoundException e) {
                throw new IOException(issuer + " publishes no metadata. Check http.oauth.issuer, or set jwks_url.", e);
            }
        }
    }
}

package dev.tollgate.internal.approval;

import dev.tollgate.ConfigException;
import dev.tollgate.Secrets;
import java.net.URI;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Where notices of waiting requests go.
 *
 * @param secret empty to sign with the key of the receipts
 * @param console null for the one that this process serves
 * @param textOnly for a receiver that refuses members that it does not know
 */
public record WebhookSettings(
        URI url, String secret, @Nullable URI console, boolean textOnly) {
    /** By the convention of Standard Webhooks, a secret that begins so goes on in Base64. */
    static final String ENCODED = "whsec_";

    public WebhookSettings {
        requireWeb("url", url);
        if (console != null) {
            requireWeb("console_url", console);
        }
        try {
            if (secret.startsWith(ENCODED)
                    && Base64.getDecoder().decode(secret.substring(ENCODED.length())).length == 0) {
                throw new IllegalArgumentException();
            }
        } catch (IllegalArgumentException e) {
            throw new ConfigException("secret", "After " + ENCODED + " the secret must go on in Base64.");
        }
    }

    /** The path of a chat tool's webhook is its credential. */
    public void hideIn(Secrets secrets) {
        secrets.add(url.toString());
        secrets.add(secret);
    }

    private static void requireWeb(String key, URI url) {
        if (url.getHost() == null || !String.valueOf(url.getScheme()).matches("(?i)https?")) {
            throw new ConfigException(key, "\"" + key + "\" must begin with http:// or https://, and name a host.");
        }
        if (url.getRawUserInfo() != null) {
            throw new ConfigException(key, "\"" + key + "\" cannot hold a user or a password.");
        }
    }
}

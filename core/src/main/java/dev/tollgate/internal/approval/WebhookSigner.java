package dev.tollgate.internal.approval;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.function.UnaryOperator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Signs a notice as Standard Webhooks has it: by HMAC with a secret, or else with Ed25519. What is signed is no JSON
 * object, so it can never pass for a receipt.
 */
public record WebhookSigner(UnaryOperator<byte[]> ed25519) {
    String signature(String secret, String id, long seconds, String body) {
        byte[] message = (id + "." + seconds + "." + body).getBytes(UTF_8);
        return secret.isEmpty()
                ? "v1a," + Base64.getEncoder().encodeToString(ed25519.apply(message))
                : "v1," + Base64.getEncoder().encodeToString(hmac(secret, message));
    }

    private static byte[] hmac(String secret, byte[] message) {
        byte[] key = secret.startsWith(WebhookSettings.ENCODED)
                ? Base64.getDecoder().decode(secret.substring(WebhookSettings.ENCODED.length()))
                : secret.getBytes(UTF_8);
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}

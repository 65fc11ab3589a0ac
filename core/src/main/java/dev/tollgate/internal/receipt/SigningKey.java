package dev.tollgate.internal.receipt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.StoreException;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Map;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.jspecify.annotations.Nullable;

/** The Ed25519 key that signs receipts. Bouncy Castle signs many times faster than the JDK. */
public final class SigningKey {
    /** A signed object as one line of JSON, and the SHA-256 of what was signed. */
    record Signed(String line, String hash) {}

    private final byte[] seed;
    private final byte[] publicBytes = new byte[Ed25519.PUBLIC_KEY_SIZE];
    private final ReceiptPublicKey publicKey;

    private SigningKey(byte[] seed) {
        this.seed = seed;
        Ed25519.generatePublicKey(seed, 0, publicBytes, 0);
        this.publicKey = new ReceiptPublicKey(publicBytes);
    }

    /** A key that lasts as long as the process. */
    public static SigningKey temporary() {
        return new SigningKey(newSeed());
    }

    /** The key in the given file, or else the home's own, which is made on first use. */
    public static SigningKey load(@Nullable Path file, Home home) {
        try {
            return new SigningKey(Pem.PRIVATE.read(
                    file != null ? file : home.fileOnce("receipts.key", () -> Pem.PRIVATE.write(newSeed()))));
        } catch (IOException e) {
            throw new StoreException("Receipts cannot be signed. " + Texts.sentence(Texts.reason(e)), e);
        }
    }

    public ReceiptPublicKey publicKey() {
        return publicKey;
    }

    /** Adds {@code key} to the fields, and signs their canonical form. */
    Signed sign(Map<String, Object> fields) {
        fields.put("key", publicKey.id());
        String canonical = CanonicalJson.write(fields);
        byte[] message = canonical.getBytes(UTF_8);
        String line = canonical.substring(0, canonical.length() - 1) + ",\"signature\":\""
                + Base64.getEncoder().encodeToString(signature(message)) + "\"}";
        return new Signed(line, Texts.sha256(message));
    }

    byte[] signature(byte[] message) {
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        Ed25519.sign(seed, 0, publicBytes, 0, message, 0, message.length, signature, 0);
        return signature;
    }

    private static byte[] newSeed() {
        byte[] seed = new byte[Ed25519.SECRET_KEY_SIZE];
        new SecureRandom().nextBytes(seed);
        return seed;
    }
}

package dev.tollgate.internal.receipt;

import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** An Ed25519 key that checks receipts. */
public final class ReceiptPublicKey {
    private final byte[] bytes;
    private final String id;

    ReceiptPublicKey(byte[] bytes) {
        this.bytes = bytes.clone();
        this.id = Texts.sha256(bytes).substring(0, 16);
    }

    public static ReceiptPublicKey read(Path file) throws IOException {
        return new ReceiptPublicKey(Pem.PUBLIC.read(file));
    }

    /** What a receipt's {@code key} holds: the start of the key's SHA-256. */
    public String id() {
        return id;
    }

    public String pem() {
        return Pem.PUBLIC.write(bytes);
    }

    boolean verifies(byte[] message, String signature) {
        try {
            byte[] raw = Base64.getDecoder().decode(signature);
            return raw.length == Ed25519.SIGNATURE_SIZE
                    && Base64.getEncoder().encodeToString(raw).equals(signature)
                    && Ed25519.verify(raw, 0, bytes, 0, message, 0, message.length);
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }
}

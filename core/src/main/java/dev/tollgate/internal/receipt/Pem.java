package dev.tollgate.internal.receipt;

import dev.tollgate.internal.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;

/** The PEM files of Ed25519 keys, as OpenSSL writes them: a fixed DER prefix, then 32 bytes (RFC 8410). */
enum Pem {
    PRIVATE("302e020100300506032b657004220420"),
    PUBLIC("302a300506032b6570032100");

    private static final int KEY_BYTES = 32;

    private final String prefix;

    Pem(String prefix) {
        this.prefix = prefix;
    }

    String write(byte[] key) {
        byte[] der = HexFormat.of().parseHex(prefix + HexFormat.of().formatHex(key));
        return "-----BEGIN " + name() + " KEY-----\n" + Base64.getEncoder().encodeToString(der) + "\n-----END " + name()
                + " KEY-----\n";
    }

    byte[] read(Path file) throws IOException {
        String hex;
        try {
            hex = HexFormat.of()
                    .formatHex(Base64.getMimeDecoder()
                            .decode(TextFiles.read(file, 4096).replaceAll("-----[A-Z ]+-----", "")));
        } catch (IllegalArgumentException e) {
            hex = "";
        } catch (IOException e) {
            throw new IOException("Cannot read the key " + file + ": " + e.getMessage(), e);
        }
        if (!hex.startsWith(prefix) || hex.length() != prefix.length() + 2 * KEY_BYTES) {
            throw new IOException(file + " is not an Ed25519 " + name().toLowerCase(Locale.ROOT) + " key in PEM form.");
        }
        return HexFormat.of().parseHex(hex.substring(prefix.length()));
    }
}

package dev.tollgate.internal.text;

import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Identifiers that sort by time, which keeps index writes together. They are unique, not secret. */
public final class Ids {
    private static final HexFormat HEX = HexFormat.of();

    private Ids() {}

    public static String next() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return HEX.toHexDigits(System.currentTimeMillis()).substring(5) + HEX.toHexDigits(random.nextLong());
    }

    /** A text that nobody can guess: 192 random bits. */
    public static String secret() {
        byte[] bytes = new byte[24];
        Secure.RANDOM.nextBytes(bytes);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static final class Secure {
        static final SecureRandom RANDOM = new SecureRandom();
    }
}

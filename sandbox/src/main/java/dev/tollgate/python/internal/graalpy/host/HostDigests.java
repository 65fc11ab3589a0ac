package dev.tollgate.python.internal.graalpy.host;

import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.Xof;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake2sDigest;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;
import org.bouncycastle.crypto.digests.SHA512tDigest;
import org.bouncycastle.crypto.digests.SHAKEDigest;
import org.bouncycastle.crypto.digests.SM3Digest;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.util.Memoable;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import org.jspecify.annotations.Nullable;

/** The hashes of {@code hashlib} that the JDK lacks. */
final class HostDigests {
    private HostDigests() {}

    /** The arguments after the first are the name and size, and for BLAKE2 the key, salt and personal string. */
    static ProxyExecutable open(Value[] arguments) {
        int size = arguments[2].asInt();
        return handle(
                switch (arguments[1].asString()) {
                    case "blake2b" ->
                        new Blake2bDigest(given(arguments[3]), size, given(arguments[4]), given(arguments[5]));
                    case "blake2s" ->
                        new Blake2sDigest(given(arguments[3]), size, given(arguments[4]), given(arguments[5]));
                    case "shake_128" -> new SHAKEDigest(128);
                    case "shake_256" -> new SHAKEDigest(256);
                    case "sha512_224", "sha512_256" -> new SHA512tDigest(size * 8);
                    case "ripemd160" -> new RIPEMD160Digest();
                    case "sm3" -> new SM3Digest();
                    default -> throw new IllegalArgumentException(arguments[1].asString());
                });
    }

    /** The arguments after the first are the password, salt, n, r, p and length. */
    static String scrypt(Value[] arguments) {
        return Latin1.text(SCrypt.generate(
                Latin1.bytes(arguments[1]),
                Latin1.bytes(arguments[2]),
                arguments[3].asInt(),
                arguments[4].asInt(),
                arguments[5].asInt(),
                arguments[6].asInt()));
    }

    private static ProxyExecutable handle(Digest digest) {
        return arguments -> {
            synchronized (digest) {
                return switch (arguments[0].asString()) {
                    case "update" -> {
                        byte[] data = Latin1.bytes(arguments[1]);
                        digest.update(data, 0, data.length);
                        yield "";
                    }
                    case "copy" -> handle(copy(digest));
                    default -> Latin1.text(finish(copy(digest), arguments[1].asInt()));
                };
            }
        };
    }

    private static byte[] finish(Digest digest, int length) {
        byte[] result = new byte[length];
        if (digest instanceof Xof ofAnyLength) {
            ofAnyLength.doFinal(result, 0, length);
        } else {
            digest.doFinal(result, 0);
        }
        return result;
    }

    private static Digest copy(Digest digest) {
        if (digest instanceof Blake2bDigest blake) {
            return new Blake2bDigest(blake);
        }
        if (digest instanceof Blake2sDigest blake) {
            return new Blake2sDigest(blake);
        }
        if (digest instanceof SHAKEDigest shake) {
            return new SHAKEDigest(shake);
        }
        return (Digest) ((Memoable) digest).copy();
    }

    private static byte @Nullable [] given(Value text) {
        return text.asString().isEmpty() ? null : Latin1.bytes(text);
    }
}

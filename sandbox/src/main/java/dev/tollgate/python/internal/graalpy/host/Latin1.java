package dev.tollgate.python.internal.graalpy.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.graalvm.polyglot.Value;

/** Bytes as the strings that pass between Python and Java. */
final class Latin1 {
    private Latin1() {}

    static byte[] bytes(Value text) {
        return text.asString().getBytes(ISO_8859_1);
    }

    static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }
}

package dev.tollgate.python.internal.graalpy.host;

import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.io.FileSystem;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import org.graalvm.shadowed.com.ibm.icu.lang.UCharacter;

/**
 * One interpreter's way to Java's libraries: {@code host(name, *arguments)}. A script can call it with anything, so
 * nothing here has more rights than the script. Bytes pass as Latin-1 strings. A library loads when first used.
 */
public final class HostFunctions implements ProxyExecutable, AutoCloseable {
    private final FileSystem files;
    private final DecoderThreads decoders = new DecoderThreads();

    public HostFunctions(FileSystem files) {
        this.files = files;
    }

    @Override
    public Object execute(Value... arguments) {
        String name = arguments[0].asString();
        return switch (name) {
            case "digest" -> HostDigests.open(arguments);
            case "scrypt" -> HostDigests.scrypt(arguments);
            case "compressor" -> HostCompressor.open(arguments);
            case "decompressor" -> new HostDecompressor(CompressedFormat.of(arguments), decoders);
            case "sqlite" -> new WasmSqlite(files, arguments[1]);
            case "numeric" -> numericValue(arguments[1].asInt());
            case "mirrored" -> UCharacter.isMirrored(arguments[1].asInt());
            default -> throw new IllegalArgumentException(name);
        };
    }

    @Override
    public void close() {
        decoders.close();
    }

    private static double numericValue(int character) {
        double value = UCharacter.getUnicodeNumericValue(character);
        // ICU also counts the Latin letters, as the digits of bases up to 36.
        boolean letter = UCharacter.digit(character, Character.MAX_RADIX) >= 10;
        return letter || value == UCharacter.NO_NUMERIC_VALUE ? Double.NaN : value;
    }
}

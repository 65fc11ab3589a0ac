package dev.tollgate.python.internal.graalpy.patch;

import java.nio.charset.CodingErrorAction;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * GraalPy prefers Java's charsets to the {@code encodings} package. Their tables differ from Python's, and they keep no
 * state between writes, so that a UTF-16 file gets a byte-order mark at each.
 */
public final class CodecChoicePatch {
    /** These have no state and no table, and every interpreter needs them at once. */
    private static final Set<String> LEFT_TO_JAVA = Set.of("utf_8", "ascii", "latin_1");

    private CodecChoicePatch() {}

    static void define() {
        new ClassPatch("builtins.modules.CodecsModuleBuiltins", "MathGuards")
                .replace("hasTruffleEncodingNormalized", CodecChoicePatch.class)
                .replace("convertCodingErrorAction", CodecChoicePatch.class)
                .define();
        new ClassPatch("util.CharsetMapping", "OverflowException")
                .rewrite("<clinit>", (body, descriptor) -> new MethodVisitor(Opcodes.ASM9, body) {
                    @Override
                    public void visitLdcInsn(Object constant) {
                        // Python's cp950 is Microsoft's.
                        super.visitLdcInsn(constant.equals("x-IBM950") ? "x-windows-950" : constant);
                    }
                })
                .define();
    }

    public static boolean hasTruffleEncodingNormalized(Object name) {
        return LEFT_TO_JAVA.contains(name.toString());
    }

    /** Whatever is reported goes to Python's handler of that name. GraalPy takes {@code namereplace} for "replace". */
    public static CodingErrorAction convertCodingErrorAction(Object handler) {
        return switch (handler.toString()) {
            case "ignore" -> CodingErrorAction.IGNORE;
            case "replace" -> CodingErrorAction.REPLACE;
            default -> CodingErrorAction.REPORT;
        };
    }
}

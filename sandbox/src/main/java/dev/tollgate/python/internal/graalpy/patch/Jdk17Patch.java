package dev.tollgate.python.internal.graalpy.patch;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** GraalPy calls a few methods that JDK 17 lacks: to read a locale's name, and for a code object's lines. */
public final class Jdk17Patch {
    private static final Set<String> LACKING =
            Set.of("java/util/Locale.of", "java/util/List.addFirst", "java/util/List.getFirst");

    private Jdk17Patch() {}

    static void define() {
        if (Runtime.version().feature() >= 21) {
            return;
        }
        new ClassPatch("runtime.locale.LocaleUtils", "PythonLocale")
                .rewrite("fromPosix", Jdk17Patch::redirect)
                .define();
        new ClassPatch("nodes.bytecode_dsl.PBytecodeDSLRootNodeGen$SourceInformationTreeImpl", "BytecodeDSLFrameInfo")
                .rewrite("parse", Jdk17Patch::redirect)
                .define();
    }

    private static MethodVisitor redirect(MethodVisitor body, String signature) {
        return new MethodVisitor(Opcodes.ASM9, body) {
            @Override
            public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
                if (LACKING.contains(owner + "." + name)) {
                    String call =
                            opcode == Opcodes.INVOKESTATIC ? descriptor : "(L" + owner + ";" + descriptor.substring(1);
                    super.visitMethodInsn(
                            Opcodes.INVOKESTATIC, Type.getInternalName(Jdk17Patch.class), name, call, false);
                } else {
                    super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
                }
            }
        };
    }

    public static Locale of(String language) {
        return of(language, "");
    }

    public static Locale of(String language, String country) {
        return new Locale(language, country);
    }

    public static void addFirst(List<Object> list, Object item) {
        list.add(0, item);
    }

    public static Object getFirst(List<Object> list) {
        return list.get(0);
    }
}

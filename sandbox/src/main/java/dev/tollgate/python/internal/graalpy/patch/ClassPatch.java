package dev.tollgate.python.internal.graalpy.patch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Defines a class of GraalPy with some methods rewritten, before GraalPy loads the original. */
final class ClassPatch {
    private static final String GRAALPY = "com.oracle.graal.python.";

    private final String name;
    private final String neighbour;
    private final Map<String, BiFunction<MethodVisitor, String, @Nullable MethodVisitor>> rewrites = new HashMap<>();

    /** @param neighbour a class of the same package that loads without it, and lends its right to define one there */
    ClassPatch(String name, String neighbour) {
        this.name = GRAALPY + name;
        this.neighbour = this.name.substring(0, this.name.lastIndexOf('.') + 1) + neighbour;
    }

    /** The function gets where to write the method and its descriptor, and gives what reads the old body, if any. */
    ClassPatch rewrite(String method, BiFunction<MethodVisitor, String, @Nullable MethodVisitor> rewrite) {
        rewrites.put(method, rewrite);
        return this;
    }

    /** Makes a static method call its namesake in {@code mend}, which takes the first argument, if any, as an Object. */
    ClassPatch replace(String method, Class<?> mend) {
        return rewrite(method, (body, descriptor) -> {
            Type result = Type.getReturnType(descriptor);
            boolean takesOne = Type.getArgumentCount(descriptor) > 0;
            body.visitCode();
            if (takesOne) {
                body.visitVarInsn(Opcodes.ALOAD, 0);
            }
            String call = (takesOne ? "(Ljava/lang/Object;)" : "()") + result.getDescriptor();
            body.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(mend), method, call, false);
            body.visitInsn(result.getOpcode(Opcodes.IRETURN));
            body.visitMaxs(0, 0);
            body.visitEnd();
            return null;
        });
    }

    void define() {
        ClassLoader loader = ClassPatch.class.getClassLoader();
        try (InputStream original = loader.getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] patched = patch(new ClassReader(requireNonNull(original, name)));
            String folder = System.getProperty(GraalPyPatches.SAVE_TO);
            if (folder != null) {
                Files.write(Path.of(folder, name), patched);
                return;
            }
            MethodHandles.privateLookupIn(Class.forName(neighbour, false, loader), MethodHandles.lookup())
                    .defineClass(patched);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot mend " + name + ": " + e, e);
        }
    }

    private byte[] patch(ClassReader reader) {
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        var unseen = new HashMap<>(rewrites);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public @Nullable MethodVisitor visitMethod(
                            int access, String method, String descriptor, String signature, String[] exceptions) {
                        MethodVisitor body = super.visitMethod(access, method, descriptor, signature, exceptions);
                        var rewrite = (access & Opcodes.ACC_BRIDGE) == 0 ? unseen.remove(method) : null;
                        return rewrite == null ? body : rewrite.apply(body, descriptor);
                    }
                },
                0);
        if (!unseen.isEmpty()) {
            throw new IllegalStateException(
                    "This is not the version of GraalPy that Tollgate needs: " + name + " lacks " + unseen.keySet());
        }
        return writer.toByteArray();
    }
}

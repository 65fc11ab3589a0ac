package dev.tollgate.hook.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Reads parameter names from a class file's table of local variables, which Maven and Gradle write by default. */
final class DebugNames extends ClassVisitor {
    private final Method method;
    private final Map<Integer, String> bySlot = new HashMap<>();

    private DebugNames(Method method) {
        super(Opcodes.ASM9);
        this.method = method;
    }

    static Optional<List<String>> of(Method method) {
        DebugNames reader = new DebugNames(method);
        Class<?> owner = method.getDeclaringClass();
        try (InputStream in = owner.getResourceAsStream("/" + Type.getInternalName(owner) + ".class")) {
            if (in != null) {
                new ClassReader(in).accept(reader, ClassReader.SKIP_FRAMES);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
        List<String> names = new ArrayList<>();
        int slot = Modifier.isStatic(method.getModifiers()) ? 0 : 1;
        for (Type parameter : Type.getArgumentTypes(method)) {
            names.add(reader.bySlot.getOrDefault(slot, ""));
            slot += parameter.getSize();
        }
        return names.contains("") ? Optional.empty() : Optional.of(names);
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
            int access, String name, String descriptor, String signature, String[] exceptions) {
        if (!name.equals(method.getName()) || !descriptor.equals(Type.getMethodDescriptor(method))) {
            return null;
        }
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitLocalVariable(
                    String variable, String type, String generic, Label start, Label end, int slot) {
                bySlot.putIfAbsent(slot, variable);
            }
        };
    }
}

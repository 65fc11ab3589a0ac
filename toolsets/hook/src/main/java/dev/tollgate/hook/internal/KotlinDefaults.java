package dev.tollgate.hook.internal;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The twin that Kotlin compiles for a function or constructor with default values. After the same arguments it takes
 * bit masks of those that were left out, and a marker.
 */
record KotlinDefaults(Executable twin, int declared) {
    /** Stands in an array of arguments for one that gets its default. */
    static final Object LEFT_OUT = new Object();

    static Optional<KotlinDefaults> of(Executable member) {
        Class<?> owner = member.getDeclaringClass();
        int declared = Signatures.parameterTypes(member).length;
        List<Class<?>> types = new ArrayList<>(List.of(member.getParameterTypes()));
        if (member instanceof Method && !Modifier.isStatic(member.getModifiers())) {
            types.add(0, owner);
        }
        types.addAll(Collections.nCopies((declared + 31) / 32, int.class));
        Stream<? extends Executable> candidates = member instanceof Method
                ? Stream.concat(Stream.of(owner), Reflected.find(owner, owner.getName() + "$DefaultImpls").stream())
                        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                        .filter(method -> method.getName().equals(member.getName() + "$default"))
                : Stream.of(owner.getDeclaredConstructors()).filter(Constructor::isSynthetic);
        return candidates
                .filter(twin -> twin.getParameterCount() == types.size() + 1
                        && List.of(twin.getParameterTypes())
                                .subList(0, types.size())
                                .equals(types)
                        && twin.trySetAccessible())
                .findFirst()
                .map(twin -> new KotlinDefaults(twin, declared));
    }

    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object invoke(@Nullable Object receiver, @Nullable Object[] values) throws ReflectiveOperationException {
        int[] masks = new int[(declared + 31) / 32];
        List<@Nullable Object> arguments = new ArrayList<>();
        if (twin.getParameterCount() > values.length + masks.length + 1) {
            arguments.add(receiver);
        }
        for (int i = 0; i < values.length; i++) {
            if (values[i] == LEFT_OUT) {
                masks[i / 32] |= 1 << (i % 32);
                // The zero of a primitive, or null.
                arguments.add(Array.get(Array.newInstance(twin.getParameterTypes()[arguments.size()], 1), 0));
            } else {
                arguments.add(values[i]);
            }
        }
        IntStream.of(masks).forEach(arguments::add);
        arguments.add(null);
        return twin instanceof Method method
                ? method.invoke(null, arguments.toArray())
                : ((Constructor<?>) twin).newInstance(arguments.toArray());
    }
}

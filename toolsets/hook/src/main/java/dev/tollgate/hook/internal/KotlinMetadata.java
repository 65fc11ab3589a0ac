package dev.tollgate.hook.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * What Kotlin's compiler recorded about a class in {@code @Metadata}. Kotlin's own readers need its libraries, and a
 * service seldom has kotlin-reflect. The field numbers are those of the compiler's metadata.proto.
 */
final class KotlinMetadata {
    /** A parameter as its Kotlin declaration has it. */
    record KotlinParameter(String name, boolean nullable, boolean hasDefault) {}

    private static final int CLASS_CONSTRUCTOR = 8;
    private static final int CLASS_FUNCTION = 9;
    private static final int CLASS_SEALED_SUBCLASS = 16;
    private static final int CONSTRUCTOR_PARAMETER = 2;
    private static final int FUNCTION_PARAMETER = 6;
    private static final int JVM_SIGNATURE = 100;
    private static final int FLAGS = 1;
    private static final int NAME = 2;
    private static final int PARAMETER_TYPE = 3;
    private static final int TYPE_NULLABLE = 3;
    private static final int TYPE_CLASS = 6;
    private static final int IS_SECONDARY = 1 << 4;
    private static final int DECLARES_DEFAULT = 1 << 1;
    private static final int OBJECT_KIND = 5;

    /** The types that the string table gives by number, under the names that they have on the JVM. */
    private static final List<String> PREDEFINED =
            List.of(("Object Void Unit Throwable Number Byte Double Float Integer Long"
                            + " Short Boolean Character CharSequence String Comparable Enum Object[] byte[] double[] float[] int[] long[]"
                            + " short[] boolean[] char[] Cloneable Annotation Iterable Iterable Collection Collection List List Set Set"
                            + " Map Map Entry Entry Iterator Iterator ListIterator ListIterator")
                    .split(" ", -1));

    private final Class<?> type;
    private final ProtoMessage declaration;
    private final List<String> strings = new ArrayList<>();

    private KotlinMetadata(Class<?> type, Reflected annotation) {
        this.type = type;
        // A byte a character, after a leading zero that marks this encoding.
        ByteBuffer in =
                ByteBuffer.wrap(String.join("", (String[]) annotation.call("d1").get())
                        .substring(1)
                        .getBytes(ISO_8859_1));
        String[] texts = (String[]) annotation.call("d2").get();
        for (ProtoMessage entry : new ProtoMessage(ProtoMessage.delimited(in)).messages(1)) {
            int predefined = entry.number(2, -1);
            for (int i = entry.number(1, 1); i > 0; i--) {
                strings.add(
                        predefined >= 0 && predefined < PREDEFINED.size()
                                ? PREDEFINED.get(predefined)
                                : texts[strings.size()]);
            }
        }
        strings.addAll(Arrays.asList(texts).subList(strings.size(), texts.length));
        declaration = new ProtoMessage(in);
    }

    static boolean isKotlin(Class<?> type) {
        return annotation(type).isPresent();
    }

    static Optional<KotlinMetadata> of(Class<?> type) {
        return annotation(type).map(found -> new KotlinMetadata(type, found));
    }

    private static Optional<Reflected> annotation(Class<?> type) {
        return Stream.of(type.getDeclaredAnnotations())
                .filter(mark -> mark.annotationType().getName().equals("kotlin.Metadata"))
                .map(Reflected::new)
                .filter(mark -> mark.call("k").get().equals(1)
                        && ((String[]) mark.call("d1").get()).length > 0)
                .findFirst();
    }

    /** The declared parameters, which leave out a continuation; empty for what Kotlin did not declare. */
    static List<KotlinParameter> parameters(Executable member) {
        return of(member.getDeclaringClass())
                .flatMap(metadata -> metadata.find(member).map(found -> metadata.parametersOf(found, member)))
                .orElse(List.of());
    }

    boolean isPrimary(Constructor<?> constructor) {
        return find(constructor)
                .filter(found -> (found.number(FLAGS, 0) & IS_SECONDARY) == 0)
                .isPresent();
    }

    /** The one instance of an {@code object}. */
    Optional<Object> instance() {
        return (declaration.number(FLAGS, 0) >> 6 & 7) == OBJECT_KIND
                ? Optional.ofNullable(Reflected.constant(type, "INSTANCE").value())
                : Optional.empty();
    }

    List<Class<?>> sealedSubclasses() {
        return declaration.packedNumbers(CLASS_SEALED_SUBCLASS).stream()
                .map(index -> strings.get(index).replaceAll("^L|;$", "").replace('/', '.'))
                .flatMap(name -> Reflected.find(type, name).stream())
                .toList();
    }

    private List<KotlinParameter> parametersOf(ProtoMessage function, Executable member) {
        return function.messages(member instanceof Method ? FUNCTION_PARAMETER : CONSTRUCTOR_PARAMETER).stream()
                .map(parameter -> new KotlinParameter(
                        strings.get(parameter.number(NAME, 0)),
                        parameter.message(PARAMETER_TYPE).number(TYPE_NULLABLE, 0) != 0,
                        (parameter.number(FLAGS, 0) & DECLARES_DEFAULT) != 0))
                .toList();
    }

    private Optional<ProtoMessage> find(Executable member) {
        return declaration.messages(member instanceof Method ? CLASS_FUNCTION : CLASS_CONSTRUCTOR).stream()
                .filter(function -> declares(function, member))
                .findFirst();
    }

    private boolean declares(ProtoMessage function, Executable member) {
        ProtoMessage signature = function.message(JVM_SIGNATURE);
        List<ProtoMessage> parameters =
                function.messages(member instanceof Method ? FUNCTION_PARAMETER : CONSTRUCTOR_PARAMETER);
        if (parameters.size() != Signatures.parameterTypes(member).length
                || (member instanceof Method
                        && !strings.get(signature.number(1, function.number(NAME, 0)))
                                .equals(member.getName()))) {
            return false;
        }
        int descriptor = signature.number(2, -1);
        if (descriptor >= 0) {
            return strings.get(descriptor)
                    .equals(
                            member instanceof Method method
                                    ? Type.getMethodDescriptor(method)
                                    : Type.getConstructorDescriptor((Constructor<?>) member));
        }
        // The descriptor is left out where the parameters' classes give it.
        return IntStream.range(0, parameters.size()).allMatch(i -> {
            int name = parameters.get(i).message(PARAMETER_TYPE).number(TYPE_CLASS, -1);
            Class<?> boxed =
                    MethodType.methodType(member.getParameterTypes()[i]).wrap().returnType();
            return name >= 0
                    && strings.get(name).replaceAll(".*[/$.]|^L(?=.*;)|;", "").equals(boxed.getSimpleName());
        });
    }
}

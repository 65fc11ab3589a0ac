package dev.tollgate.hook.internal;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parameter lists as config writes them: {@code (String, int)}, by simple or full names. */
final class Signatures {
    private Signatures() {}

    /** Whatever stands before the bracket, and any type arguments, are ignored. */
    static boolean matches(Executable member, String signature) {
        String inner = signature.replaceAll("^[^(]*\\(|\\)\\s*$|\\s", "").replace("...", "[]");
        while (inner.matches(".*<[^<>]*>.*")) {
            inner = inner.replaceAll("<[^<>]*>", "");
        }
        List<String> names = inner.isEmpty() ? List.of() : List.of(inner.split(",", -1));
        Class<?>[] types = parameterTypes(member);
        return names.size() == types.length
                && IntStream.range(0, types.length)
                        .allMatch(i -> ("." + types[i].getTypeName().replace('$', '.'))
                                .endsWith("." + names.get(i).replace('$', '.')));
    }

    /** Those that a caller passes, so without the continuation of a suspending function. */
    static Class<?>[] parameterTypes(Executable member) {
        return Arrays.copyOf(
                member.getParameterTypes(), member.getParameterCount() - (Coroutines.suspends(member) ? 1 : 0));
    }

    static String of(Executable member) {
        return Stream.of(parameterTypes(member))
                .map(Class::getSimpleName)
                .collect(Collectors.joining(", ", (member instanceof Method ? member.getName() : "") + "(", ")"));
    }

    static String list(Collection<? extends Executable> members) {
        return members.stream().map(member -> "\"" + of(member) + "\"").sorted().collect(Collectors.joining(", "));
    }
}

package dev.tollgate.hook.internal;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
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
        Class<?>[] types = member.getParameterTypes();
        return names.size() == types.length
                && IntStream.range(0, types.length)
                        .allMatch(i -> ("." + types[i].getTypeName().replace('$', '.'))
                                .endsWith("." + names.get(i).replace('$', '.')));
    }

    static String of(Executable member) {
        return Stream.of(member.getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(", ", (member instanceof Method ? member.getName() : "") + "(", ")"));
    }

    static String list(Collection<? extends Executable> members) {
        return members.stream().map(member -> "\"" + of(member) + "\"").sorted().collect(Collectors.joining(", "));
    }
}

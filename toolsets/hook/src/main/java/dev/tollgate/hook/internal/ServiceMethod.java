package dev.tollgate.hook.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.ToolContext;
import dev.tollgate.internal.text.Spelling;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.lang.reflect.UndeclaredThrowableException;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/**
 * One method of a service, with every declaration of it. Names, annotations and generic types may be on any of those,
 * and a proxy's own has none.
 *
 * @param declarations the most specific first
 */
record ServiceMethod(Class<?> owner, Method callable, List<Method> declarations) {
    static ServiceMethod find(Object service, String entry) {
        Class<?> owner = service.getClass();
        String name = entry.replaceFirst("\\(.*", "");
        List<Method> named = Stream.of(owner.getMethods())
                .filter(method -> method.getName().equals(name))
                .toList();
        List<Method> own = withoutDuplicates(
                named.stream().filter(method -> !isObjects(method)).toList());
        List<Method> chosen = own.stream()
                .filter(method -> name.equals(entry) || Signatures.matches(method, entry))
                .toList();
        if (chosen.size() != 1) {
            throw new ConfigException("allowed_methods", problem(owner, entry, named, own, chosen));
        }
        Method method = chosen.get(0);
        List<Method> declarations = supertypes(owner)
                .filter(type -> !isProxy(type))
                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                .filter(other -> other.getName().equals(name)
                        && !other.isBridge()
                        && Modifier.isPublic(other.getModifiers())
                        && isSame(owner, method, other))
                .toList();
        Method callable = Stream.concat(Stream.of(method), declarations.stream())
                .filter(Method::trySetAccessible)
                .findFirst()
                .orElseThrow(() -> new ConfigException(
                        "allowed_methods",
                        entry + " is in a module that does not export " + owner.getPackageName() + "."));
        return new ServiceMethod(owner, callable, declarations.isEmpty() ? List.of(method) : declarations);
    }

    private static String problem(
            Class<?> owner, String entry, List<Method> named, List<Method> own, List<Method> chosen) {
        String type = supertypes(owner)
                .filter(candidate -> !isProxy(candidate))
                .findFirst()
                .orElse(owner)
                .getName();
        if (named.isEmpty()
                && Stream.of(owner.getMethods())
                        .anyMatch(method -> method.getName().startsWith(entry + "-"))) {
            return "\"" + entry
                    + "\" takes or returns a Kotlin value class, such as Result, whose checks only Kotlin code runs."
                    + " List a function that has the plain type instead.";
        }
        if (named.isEmpty()) {
            return type + " has no public method \"" + entry + "\"."
                    + Spelling.suggestion(
                            entry,
                            Stream.of(owner.getMethods()).map(Method::getName).collect(Collectors.toSet()));
        }
        if (own.isEmpty()) {
            return "\"" + entry + "\" is a method of Object, which cannot be a tool.";
        }
        return (chosen.isEmpty() ? type + " has no method " + entry : "\"" + entry + "\" is overloaded")
                + ". List one of: " + Signatures.list(own) + ".";
    }

    private static boolean isObjects(Method method) {
        return Stream.of(Object.class.getDeclaredMethods())
                .anyMatch(basic -> basic.getName().equals(method.getName()) && hasSameParameters(basic, method));
    }

    /** Drops the bridges that the compiler adds, but not one that is the only way to an inherited method. */
    private static List<Method> withoutDuplicates(List<Method> methods) {
        List<Method> kept = new ArrayList<>();
        methods.stream().sorted(Comparator.comparing(Method::isBridge)).forEach(method -> {
            Class<?> owner = method.getDeclaringClass();
            boolean covered = kept.stream().anyMatch(other -> hasSameParameters(other, method))
                    || ((method.isBridge() || isProxy(owner))
                            && methods.stream()
                                    .anyMatch(other ->
                                            !hasSameParameters(other, method) && isErasureOf(owner, method, other)));
            if (!covered) {
                kept.add(method);
            }
        });
        return kept;
    }

    private static boolean isErasureOf(Class<?> owner, Method erased, Method specific) {
        return supertypes(owner)
                .filter(type -> !isProxy(type))
                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                .anyMatch(generic -> generic.getName().equals(erased.getName())
                        && !generic.isBridge()
                        && hasSameParameters(generic, erased)
                        && isSame(owner, specific, generic));
    }

    private static boolean isSame(Class<?> owner, Method method, Method declaration) {
        return hasSameParameters(method, declaration)
                || (method.getParameterCount() == declaration.getParameterCount()
                        && IntStream.range(0, method.getParameterCount())
                                .allMatch(i ->
                                        typeOf(owner, declaration, i).getRawClass() == method.getParameterTypes()[i]));
    }

    private static boolean hasSameParameters(Method one, Method other) {
        return Arrays.equals(one.getParameterTypes(), other.getParameterTypes());
    }

    /** The JDK's proxies, and the subclasses that Spring, Guice, Byte Buddy and CDI containers generate. */
    private static boolean isProxy(Class<?> type) {
        return type == Proxy.class
                || type == Object.class
                || type.isSynthetic()
                || Proxy.isProxyClass(type)
                || type.getName().matches(".*(\\$\\$|\\$ByteBuddy\\$|\\$HibernateProxy|_ClientProxy|_Subclass).*");
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        List<Class<?>> found = new ArrayList<>(Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .toList());
        for (int i = 0; i < found.size(); i++) {
            Stream.of(found.get(i).getInterfaces())
                    .filter(face -> !found.contains(face))
                    .toList()
                    .forEach(found::add);
        }
        return found.stream();
    }

    private static JavaType typeOf(Class<?> owner, Method declaration, int index) {
        return Mappers.memberType(
                owner, declaration.getDeclaringClass(), declaration.getGenericParameterTypes()[index]);
    }

    /** A parameter's type, with the service's own type arguments filled in. */
    JavaType parameterType(int index) {
        return typeOf(owner, declarations.get(0), index);
    }

    /** What a caller gets. A suspending function declares that on its continuation. */
    JavaType returnType() {
        Method declared = declarations.get(0);
        Type type = declared.getGenericReturnType();
        if (Coroutines.suspends(declared)
                && declared.getGenericParameterTypes()[declared.getParameterCount() - 1]
                        instanceof ParameterizedType next) {
            Type given = next.getActualTypeArguments()[0];
            type = given instanceof WildcardType range && range.getLowerBounds().length > 0
                    ? range.getLowerBounds()[0]
                    : given;
        }
        return Mappers.memberType(owner, declared.getDeclaringClass(), type);
    }

    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object invoke(Object service, @Nullable Object[] values, ToolContext context) throws Exception {
        Optional<KotlinDefaults> defaults = Stream.of(values).anyMatch(value -> value == KotlinDefaults.LEFT_OUT)
                ? Optional.of(declarations.stream()
                        .flatMap(declared -> KotlinDefaults.of(declared).stream())
                        .findFirst()
                        .orElseThrow())
                : Optional.empty();
        Coroutines.Suspending call = continuation -> {
            Object[] all = Arrays.copyOf(values, callable.getParameterCount());
            Arrays.fill(all, values.length, all.length, continuation);
            return defaults.isPresent() ? defaults.get().invoke(service, all) : callable.invoke(service, all);
        };
        try {
            return Coroutines.suspends(callable)
                    ? Coroutines.run(callable.getParameterTypes()[values.length], context, call)
                    : call.start(null);
        } catch (InvocationTargetException | UndeclaredThrowableException | ExecutionException e) {
            throw Reflected.cause(e);
        }
    }

    boolean isVarArgs(int index) {
        return index == Signatures.parameterTypes(callable).length - 1
                && declarations.stream().anyMatch(Method::isVarArgs);
    }
}

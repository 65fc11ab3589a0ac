package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object of a library that only the service has, or has in another class loader, and so is called by name. */
record Reflected(@Nullable Object value) {
    static final Reflected NONE = new Reflected(null);

    private static final ClassValue<Map<String, List<Method>>> METHODS = new ClassValue<>() {
        @Override
        protected Map<String, List<Method>> computeValue(Class<?> type) {
            return Stream.of(type.getMethods()).collect(Collectors.groupingBy(Method::getName));
        }
    };

    private static final ClassValue<Map<String, Class<?>>> SUPERTYPES = new ClassValue<>() {
        @Override
        protected Map<String, Class<?>> computeValue(Class<?> type) {
            Map<String, Class<?>> all = new LinkedHashMap<>(Map.of(type.getName(), type));
            Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                    .forEach(parent -> all.putAll(get(parent)));
            return all;
        }
    };

    /** What a proxy does when one of its interface's methods is called. */
    interface Answer {
        @Nullable
        Object to(String method, Object[] arguments) throws Exception;
    }

    /** The type itself and all that it extends or implements, by name. */
    static Map<String, Class<?>> supertypes(Class<?> type) {
        return SUPERTYPES.get(type);
    }

    /** A class as the loader of {@code beside} has it. */
    static Optional<Class<?>> find(Class<?> beside, String name) {
        try {
            return Optional.of(Class.forName(name, false, beside.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError absent) {
            return Optional.empty();
        }
    }

    static Class<?> load(Class<?> beside, String name) {
        return find(beside, name)
                .orElseThrow(() -> new IllegalArgumentException("the service's class path lacks " + name));
    }

    static Reflected callStatic(Class<?> type, String name, @Nullable Object... arguments) {
        return NONE.callAs(type, name, arguments);
    }

    static Reflected create(Class<?> type, @Nullable Object... arguments) {
        return invoke(List.of(type.getConstructors()), type.getName(), null, arguments);
    }

    static Reflected constant(Class<?> type, String name) {
        return NONE.field(type, name);
    }

    @SuppressWarnings("ReferenceEquality")
    static Object implement(Class<?> face, Answer answer) {
        return Proxy.newProxyInstance(
                face.getClassLoader(), new Class<?>[] {face}, (self, method, arguments) -> switch (method.getName()) {
                    case "equals" -> self == arguments[0];
                    case "hashCode" -> System.identityHashCode(self);
                    case "toString" -> "Tollgate's " + face.getSimpleName();
                    default -> answer.to(method.getName(), requireNonNullElse(arguments, new Object[0]));
                });
    }

    /** What was really thrown, without the wrappers of reflection, proxies and futures. An error is thrown at once. */
    static Exception cause(Throwable failure) {
        boolean wrapper = failure instanceof InvocationTargetException
                || failure instanceof UndeclaredThrowableException
                || failure instanceof ExecutionException;
        if (wrapper && failure.getCause() != null) {
            return cause(failure.getCause());
        }
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof Exception exception ? exception : new ExecutionException(failure);
    }

    /** A checked exception comes as an {@link UndeclaredThrowableException}. */
    Reflected call(String name, @Nullable Object... arguments) {
        return callAs(get().getClass(), name, arguments);
    }

    Reflected callAs(Class<?> type, String name, @Nullable Object... arguments) {
        return invoke(METHODS.get(type).getOrDefault(name, List.of()), type.getName() + "." + name, value, arguments);
    }

    boolean has(String method) {
        return value != null && METHODS.get(value.getClass()).containsKey(method);
    }

    /** Whether this version of the library has such a method, and it answers true. */
    boolean says(String method) {
        return has(method) && Boolean.TRUE.equals(call(method).value);
    }

    /** Whether it is of a class with this simple name, whichever version's package that is in. */
    boolean is(String simpleName) {
        return value != null
                && supertypes(value.getClass()).keySet().stream().anyMatch(name -> name.endsWith("." + simpleName));
    }

    /** A field's value; {@link #NONE} if there is no such field. */
    Reflected field(String name) {
        return value == null ? NONE : field(value.getClass(), name);
    }

    boolean isPresent() {
        return value != null;
    }

    Object get() {
        return requireNonNull(value);
    }

    String text() {
        return value == null ? "" : value.toString();
    }

    /** The items of an array, an iterable or an iterator. */
    List<Reflected> items() {
        Object source = value instanceof Object[] array ? Arrays.asList(array) : value;
        List<Reflected> items = new ArrayList<>();
        if ((source instanceof Iterable<?> all ? all.iterator() : source) instanceof Iterator<?> each) {
            each.forEachRemaining(item -> items.add(new Reflected(item)));
        }
        return items;
    }

    private Reflected field(Class<?> type, String name) {
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (field.getName().equals(name) && field.trySetAccessible()) {
                    try {
                        return new Reflected(field.get(value));
                    } catch (IllegalAccessException e) {
                        throw new IllegalStateException(e);
                    }
                }
            }
        }
        return NONE;
    }

    private static Reflected invoke(
            List<? extends Executable> overloads, String name, @Nullable Object target, @Nullable Object[] given) {
        @Nullable Object[] arguments = given.clone();
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = arguments[i] instanceof Reflected wrapped ? wrapped.value : arguments[i];
        }
        for (Executable member : overloads) {
            if (takes(member.getParameterTypes(), arguments) && member.trySetAccessible()) {
                try {
                    return new Reflected(
                            member instanceof Method method
                                    ? method.invoke(target, arguments)
                                    : ((Constructor<?>) member).newInstance(arguments));
                } catch (ReflectiveOperationException e) {
                    Exception thrown = cause(e);
                    throw thrown instanceof RuntimeException unchecked
                            ? unchecked
                            : new UndeclaredThrowableException(thrown);
                }
            }
        }
        throw new IllegalArgumentException("this version of the service's library has no usable " + name);
    }

    private static boolean takes(Class<?>[] types, @Nullable Object[] arguments) {
        return types.length == arguments.length
                && IntStream.range(0, types.length)
                        .allMatch(i -> arguments[i] == null
                                ? !types[i].isPrimitive()
                                : MethodType.methodType(types[i])
                                        .wrap()
                                        .returnType()
                                        .isInstance(arguments[i]));
    }
}

package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.text.Resources;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;

/**
 * The types that stand for work rather than hold a value. They go by name, as their libraries are the service's. The
 * first that fits counts: a {@code Mono} is a publisher too, and often a {@code Callable}.
 */
@SuppressWarnings("ImmutableEnumChecker")
enum LazyKind {
    MONO(false, "reactor.core.publisher.Mono"),
    UNI(false, "io.smallrye.mutiny.Uni"),
    PUBLISHER(true, "org.reactivestreams.Publisher", "java.util.concurrent.Flow$Publisher"),
    RX_VALUE(
            false,
            "io.reactivex.SingleSource",
            "io.reactivex.MaybeSource",
            "io.reactivex.rxjava3.core.SingleSource",
            "io.reactivex.rxjava3.core.MaybeSource"),
    RX_COMPLETABLE(false, "io.reactivex.CompletableSource", "io.reactivex.rxjava3.core.CompletableSource"),
    RX_OBSERVABLE(true, "io.reactivex.ObservableSource", "io.reactivex.rxjava3.core.ObservableSource"),
    FUTURE(false, "java.util.concurrent.Future", "java.util.concurrent.CompletionStage"),
    KOTLIN_FLOW(true, "kotlinx.coroutines.flow.Flow"),
    KOTLIN_DEFERRED(false, "kotlinx.coroutines.Deferred"),
    KOTLIN_SEQUENCE(true, "kotlin.sequences.Sequence"),
    KOTLIN_LAZY(false, "kotlin.Lazy"),
    STREAM(true, "java.util.stream.BaseStream"),
    ITERATOR(true, "java.util.Iterator", "java.util.Enumeration"),
    ITERABLE(true, "java.lang.Iterable"),
    /** Each of these has one method, which takes nothing. */
    FUNCTION(
            false,
            "java.util.concurrent.Callable",
            "java.util.function.Supplier",
            "java.util.function.IntSupplier",
            "java.util.function.LongSupplier",
            "java.util.function.DoubleSupplier",
            "java.util.function.BooleanSupplier",
            "kotlin.jvm.functions.Function0");

    /** A kind, and the library's type by which it was known. */
    record Match(LazyKind kind, Class<?> face) {
        /** The type of the value, or of each item. */
        JavaType content(JavaType declared) {
            if (kind == RX_COMPLETABLE) {
                return Mappers.type(Void.class);
            }
            // A Mono may be declared as a Publisher, so the declaration has a face of its own.
            JavaType known = declared.findSuperType(of(declared.getRawClass(), declared.getRawClass())
                    .map(Match::face)
                    .orElse(this.face));
            return known == null ? Mappers.type(Object.class) : known.containedTypeOrUnknown(0);
        }
    }

    private static final Set<String> UNRUNNABLE = Resources.text(LazyKind.class, "unrunnable.txt")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .collect(Collectors.toUnmodifiableSet());

    final boolean many;
    private final List<String> names;

    LazyKind(boolean many, String... names) {
        this.many = many;
        this.names = List.of(names);
    }

    static Optional<Match> of(Class<?> type, Class<?> declared) {
        Map<String, Class<?>> supertypes = Reflected.supertypes(type);
        for (LazyKind kind : values()) {
            for (String name : kind.names) {
                Class<?> face = supertypes.get(name);
                if (face != null && !kind.isData(type, face, declared)) {
                    return Optional.of(new Match(kind, face));
                }
            }
        }
        return Optional.empty();
    }

    /** A path or a page is iterable, and a bean may be a function too, yet each is a value. */
    private boolean isData(Class<?> type, Class<?> face, Class<?> declared) {
        if (this == ITERABLE) {
            return Collection.class.isAssignableFrom(type)
                    || Path.class.isAssignableFrom(type)
                    || !(type.isSynthetic() || type.isAnonymousClass() || (declared == face && !hasProperties(type)));
        }
        return this == FUNCTION
                && declared != face
                && !(face == Callable.class && declared == Object.class)
                && hasProperties(type);
    }

    /** To list the jobs of a scheduler must not run them, although each may be a {@code Callable}. */
    private static boolean hasProperties(Class<?> type) {
        return type.isRecord()
                || Enum.class.isAssignableFrom(type)
                || Stream.of(type.getFields()).anyMatch(field -> !Modifier.isStatic(field.getModifiers()))
                || Stream.of(type.getMethods())
                        .anyMatch(method -> method.getParameterCount() == 0
                                && method.getName().matches("(get(?!As[A-Z])|is)[A-Z].*")
                                && !isPlatform(method.getDeclaringClass().getName()));
    }

    private static boolean isPlatform(String type) {
        return type.startsWith("java.") || type.startsWith("kotlin.");
    }

    /** Whether a type of no kind stands for work all the same, so that to write it would be a false success. */
    static boolean isUnrunnable(Class<?> type) {
        List<String> listed = Reflected.supertypes(type).keySet().stream()
                .filter(UNRUNNABLE::contains)
                .toList();
        boolean function = !listed.isEmpty()
                || (type.isSynthetic() && type.getName().contains("$$Lambda"))
                || type.isAnnotationPresent(FunctionalInterface.class);
        return function && !(listed.stream().allMatch(LazyKind::isPlatform) && hasProperties(type));
    }

    static String cannotRun(Class<?> type) {
        return "a " + (type.isSynthetic() || type.isAnonymousClass() ? "function" : type.getName())
                + ", whose work Tollgate cannot run. Return its value, a CompletionStage or a Publisher instead";
    }

    /** @throws IllegalArgumentException if a result of this type would hold work that cannot be run */
    static void requireRunnable(JavaType type, Set<JavaType> seen) {
        Class<?> raw = type.getRawClass();
        if (!seen.add(type) || seen.size() > 1000) {
            return;
        }
        if (of(raw, raw).isEmpty() && isUnrunnable(raw)) {
            throw new IllegalArgumentException("it returns " + cannotRun(raw));
        }
        Stream.concat(Stream.ofNullable(type.getContentType()), type.getBindings().getTypeParameters().stream())
                .forEach(part -> requireRunnable(part, seen));
        for (RecordComponent component : requireNonNullElse(raw.getRecordComponents(), new RecordComponent[0])) {
            if (Stream.of(component.getAccessor().getAnnotations())
                    .noneMatch(mark -> mark.annotationType().getSimpleName().startsWith("Json"))) {
                requireRunnable(Mappers.type(component.getGenericType()), seen);
            }
        }
    }
}

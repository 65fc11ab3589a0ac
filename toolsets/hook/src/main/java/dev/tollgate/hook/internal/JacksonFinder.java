package dev.tollgate.hook.internal;

import static dev.tollgate.hook.internal.ServiceMapper.JACKSON_2;
import static dev.tollgate.hook.internal.ServiceMapper.JACKSON_3;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/**
 * Finds the Jackson that a type was written for, by the annotations on it and on all that it holds. Tollgate's own
 * cannot read those of Jackson 2's databind, nor those of a Jackson 3 in another class loader.
 */
final class JacksonFinder {
    private static final int MAX_CLASSES = 5000;

    private final Set<Type> seen = new HashSet<>();
    private final Deque<Type> waiting = new ArrayDeque<>();
    private final Set<Class<?>> mappers = new LinkedHashSet<>();
    private @Nullable Class<?> kotlin;

    private JacksonFinder() {}

    /** A mapper of that Jackson, named by its {@code ObjectMapper} class, and whether Kotlin's module is wanted. */
    record Choice(Class<?> mapper, boolean kotlin) {
        String prefix() {
            return mapper.getPackageName() + ".";
        }

        Optional<Class<?>> kotlinModule() {
            return Reflected.find(mapper, prefix().replace("databind.", "module.kotlin.KotlinModule$Builder"))
                    .filter(unused -> kotlin
                            && Reflected.find(mapper, "kotlin.reflect.full.KClasses")
                                    .isPresent());
        }
    }

    /** Empty if Tollgate's own mapper understands all of the type. */
    static Optional<Choice> of(JavaType type) {
        JacksonFinder finder = new JacksonFinder();
        finder.start(type, 0);
        while (!finder.waiting.isEmpty() && finder.seen.size() < MAX_CLASSES) {
            Type next = finder.waiting.remove();
            try {
                if (finder.seen.add(next)) {
                    finder.visit(next);
                }
            } catch (LinkageError | TypeNotPresentException optionalLibrary) {
                // Jackson could not look into that class either, and says so if it has to.
            }
        }
        return finder.choice();
    }

    private Optional<Choice> choice() {
        Class<?> beside = kotlin;
        if (mappers.isEmpty() && beside != null) {
            return Stream.of(JACKSON_3, JACKSON_2)
                    .flatMap(prefix -> Reflected.find(beside, prefix + "ObjectMapper").stream())
                    .map(mapper -> new Choice(mapper, true))
                    .filter(choice -> choice.kotlinModule().isPresent())
                    .findFirst();
        }
        // Lombok can annotate for both versions, and then either will do.
        return mappers.stream()
                .max(Comparator.comparing(mapper -> mapper.getName().startsWith(JACKSON_3)))
                .map(mapper -> new Choice(mapper, beside != null))
                .filter(choice -> choice.mapper() != ObjectMapper.class
                        || choice.kotlinModule().isPresent());
    }

    private void start(JavaType type, int depth) {
        waiting.add(type.getRawClass());
        if (depth < 12) {
            Stream.concat(Stream.ofNullable(type.getContentType()), type.getBindings().getTypeParameters().stream())
                    .forEach(part -> start(part, depth + 1));
        }
    }

    private void visit(Type type) {
        if (type instanceof ParameterizedType generic) {
            waiting.add(generic.getRawType());
            waiting.addAll(List.of(generic.getActualTypeArguments()));
        } else if (type instanceof WildcardType wildcard) {
            waiting.addAll(List.of(wildcard.getUpperBounds()));
        } else if (type instanceof GenericArrayType array) {
            waiting.add(array.getGenericComponentType());
        } else if (type instanceof Class<?> plain && plain.isArray()) {
            waiting.add(plain.getComponentType());
        } else if (type instanceof Class<?> plain && isServices(plain)) {
            // A tree can only be written by its own Jackson, but a mapper that a bean keeps says nothing.
            Reflected.supertypes(plain).values().stream()
                    .filter(parent -> parent.getName().endsWith("Serializable"))
                    .forEach(this::isJacksons);
            if (!plain.getName().startsWith(JACKSON_2) && !plain.getName().startsWith(JACKSON_3)) {
                visitClass(plain);
            }
        }
    }

    private static boolean isServices(Class<?> type) {
        return type.getClassLoader() != null
                && !type.getName()
                        .matches("(java|kotlinx|kotlin\\.\\w+|reactor|io\\.reactivex|io\\.smallrye\\.mutiny)\\..*");
    }

    private void visitClass(Class<?> type) {
        if (KotlinMetadata.isKotlin(type)) {
            kotlin = type;
            KotlinMetadata.of(type).ifPresent(metadata -> waiting.addAll(metadata.sealedSubclasses()));
        }
        read(type);
        Stream.ofNullable(type.getGenericSuperclass()).forEach(waiting::add);
        waiting.addAll(List.of(type.getGenericInterfaces()));
        waiting.addAll(List.of(requireNonNullElse(type.getPermittedSubclasses(), new Class<?>[0])));
        for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic() && read(field)) {
                waiting.add(field.getGenericType());
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            if (read(method)
                    && method.getParameterCount() == 0
                    && method.getName().startsWith("get")) {
                waiting.add(method.getGenericReturnType());
            }
        }
        Stream.<Executable>concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .flatMap(member -> Stream.of(member.getParameters()))
                .forEach(this::read);
    }

    /** Returns whether Jackson looks at the element at all. */
    private boolean read(AnnotatedElement element) {
        for (Annotation mark : element.getDeclaredAnnotations()) {
            if (mark instanceof JsonSubTypes subtypes) {
                Stream.of(subtypes.value()).forEach(subtype -> waiting.add(subtype.value()));
            } else if (!isJacksons(mark.annotationType())) {
                // It may be a bundle of Jackson's.
                Stream.of(mark.annotationType().getDeclaredAnnotations())
                        .forEach(inner -> isJacksons(inner.annotationType()));
            }
        }
        return !element.isAnnotationPresent(JsonIgnore.class);
    }

    /** Notes the Jackson that a class belongs to, if any. */
    private boolean isJacksons(Class<?> type) {
        Optional<Class<?>> mapper = Stream.of(JACKSON_2, JACKSON_3)
                .filter(type.getName()::startsWith)
                .flatMap(prefix -> Reflected.find(type, prefix + "ObjectMapper").stream())
                .findFirst();
        mapper.ifPresent(mappers::add);
        return mapper.isPresent();
    }
}

package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.json.Json;
import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** The mappers of one service: the one that it gave, or else for each type one of the Jackson that it was written for. */
final class ServiceMappers implements ServiceMapper.Detour {
    /** As {@link Mappers#STRICT} has them. A version ignores those that it lacks, or has in another class. */
    private static final Map<String, Boolean> FEATURES = Map.ofEntries(
            Map.entry("FAIL_ON_UNKNOWN_PROPERTIES", true),
            Map.entry("USE_BIG_DECIMAL_FOR_FLOATS", true),
            Map.entry("ACCEPT_FLOAT_AS_INT", false),
            Map.entry("ALLOW_COERCION_OF_SCALARS", false),
            Map.entry("SORT_PROPERTIES_ALPHABETICALLY", false),
            Map.entry("FAIL_ON_NULL_FOR_PRIMITIVES", true),
            Map.entry("FAIL_ON_NUMBERS_FOR_ENUMS", true),
            Map.entry("READ_ENUMS_USING_TO_STRING", false),
            Map.entry("WRITE_ENUMS_USING_TO_STRING", false),
            Map.entry("ADJUST_DATES_TO_CONTEXT_TIME_ZONE", false),
            Map.entry("WRITE_DATES_WITH_ZONE_ID", true),
            Map.entry("WRITE_DATES_AS_TIMESTAMPS", false),
            Map.entry("WRITE_DURATIONS_AS_TIMESTAMPS", false),
            Map.entry("FAIL_ON_EMPTY_BEANS", true),
            Map.entry("WRITE_BIGDECIMAL_AS_PLAIN", true));

    private static final List<String> FEATURE_CLASSES = List.of(
            "databind.DeserializationFeature",
            "databind.SerializationFeature",
            "databind.MapperFeature",
            "databind.cfg.EnumFeature",
            "databind.cfg.DateTimeFeature",
            "core.StreamWriteFeature");

    /** What Jackson 3 has built in. */
    private static final List<String> JACKSON_2_MODULES = List.of(
            "datatype.jsr310.JavaTimeModule", "datatype.jdk8.Jdk8Module", "module.paramnames.ParameterNamesModule");

    private final boolean given;
    private final ServiceMapper usual;
    private final Map<JacksonFinder.Choice, ServiceMapper> byJackson = new ConcurrentHashMap<>();
    private final Map<JavaType, ServiceMapper> byType = new ConcurrentHashMap<>();

    /** Serializers outlive a call, so they find its writer here. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<MethodResults> writing = new ThreadLocal<>();

    ServiceMappers(@Nullable Object mapper) {
        given = mapper != null;
        usual = new ServiceMapper(requireNonNullElse(mapper, Mappers.STRICT), this);
    }

    ServiceMapper of(JavaType type) {
        return given
                ? usual
                : byType.computeIfAbsent(
                        type,
                        unused -> JacksonFinder.of(type)
                                .map(choice ->
                                        byJackson.computeIfAbsent(choice, made -> new ServiceMapper(make(made), this)))
                                .orElse(usual));
    }

    /**
     * Converts a value of the operator's, or a claim.
     *
     * @throws IllegalArgumentException that does not quote the value, which may be a secret
     */
    @Nullable
    Object lenient(Object value, JavaType type) {
        boolean container = value instanceof Map || value instanceof Collection;
        if (isOurs(type) || (!container && type.getRawClass().isInstance(value))) {
            return Mappers.lenient(value, type);
        }
        try {
            return of(type).read(Json.write(of(type).plain(value, Mappers.type(Object.class))), type);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(
                    "it is not a " + type.getRawClass().getSimpleName(), e);
        }
    }

    /** A default as a caller would send it. The service's serializers may write a form that does not bind. */
    @Nullable
    Object asArgument(Object value, JavaType type) {
        Object bound = lenient(value, type);
        return isOurs(type)
                ? Json.parse(Mappers.STRICT.writeValueAsString(bound))
                : of(type).plain(value, Mappers.type(Object.class));
    }

    private boolean isOurs(JavaType type) {
        return (type.getRawClass().getClassLoader() == null && !type.hasGenericTypes())
                || (!given && of(type).equals(usual));
    }

    <T> T writingFor(MethodResults results, Callable<T> work) throws Exception {
        MethodResults outer = writing.get();
        writing.set(results);
        try {
            return work.call();
        } finally {
            if (outer == null) {
                writing.remove();
            } else {
                writing.set(outer);
            }
        }
    }

    @Override
    public boolean takes(Class<?> type, ServiceMapper writer) {
        return LazyKind.of(type, type).isPresent()
                || LazyKind.isUnrunnable(type)
                // A member that is declared as Object may hold a class that was written for another Jackson.
                || (writer.equals(usual) && !of(Mappers.type(type)).equals(usual));
    }

    @Override
    public String json(Object value, JavaType type) {
        MethodResults results = writing.get();
        if (results == null) {
            StringWriter out = new StringWriter();
            if (of(type).equals(usual)) {
                throw new IllegalArgumentException("a " + type.getRawClass().getSimpleName() + " is not a value");
            }
            of(type).write(out, value, type);
            return out.toString();
        }
        return results.nested(value, type);
    }

    private static Object make(JacksonFinder.Choice choice) {
        Class<?> beside = choice.mapper();
        String root = choice.prefix().replace("databind.", "");
        Reflected builder = Reflected.callStatic(Reflected.load(beside, root + "databind.json.JsonMapper"), "builder");
        FEATURE_CLASSES.stream()
                .flatMap(name -> Reflected.find(beside, root + name).stream())
                .flatMap(features -> Stream.of(features.getEnumConstants()))
                .filter(feature -> FEATURES.containsKey(feature.toString()))
                .forEach(feature -> builder.call("configure", feature, FEATURES.get(feature.toString())));
        JACKSON_2_MODULES.stream()
                .flatMap(name -> Reflected.find(beside, root + name).stream())
                .forEach(module -> builder.call("addModule", Reflected.create(module)));
        choice.kotlinModule()
                .ifPresent(module ->
                        builder.call("addModule", Reflected.create(module).call("build")));
        if (builder.get() instanceof JsonMapper.Builder own) {
            own.disable(SerializationFeature.FAIL_ON_SELF_REFERENCES).addModule(CycleBreaker.module());
        }
        return builder.call("build").get();
    }
}

package dev.tollgate.hook.internal;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import tools.jackson.databind.type.TypeFactory;

/** Jackson, set up so that a method gets exactly the values that the rules judged. */
final class Mappers {
    static final JsonMapper STRICT = JsonMapper.builder()
            .enable(
                    DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                    DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS, MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .disable(EnumFeature.READ_ENUMS_USING_TO_STRING, EnumFeature.WRITE_ENUMS_USING_TO_STRING)
            .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .enable(DateTimeFeature.WRITE_DATES_WITH_ZONE_ID)
            .enable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .disable(SerializationFeature.FAIL_ON_SELF_REFERENCES)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            // No type id in an argument can name a class. A deduced one comes from the list of subtypes.
            .polymorphicTypeValidator(BasicPolymorphicTypeValidator.builder()
                    .allowIfSubType(new Deduced())
                    .build())
            .addModule(CycleBreaker.module())
            .addModule(new KotlinClasses())
            .build();

    /** For the operator's values and for claims, where a number often comes as the text of a variable. */
    private static final Lazy<JsonMapper> LENIENT = new Lazy<>(() ->
            STRICT.rebuild().enable(MapperFeature.ALLOW_COERCION_OF_SCALARS).build());

    private static final class Deduced implements BasicPolymorphicTypeValidator.TypeMatcher {
        @Override
        public boolean match(DatabindContext context, Class<?> subtype) {
            return Reflected.supertypes(subtype).values().stream()
                    .flatMap(type -> Stream.ofNullable(type.getAnnotation(JsonTypeInfo.class)))
                    .limit(1)
                    .anyMatch(typeInfo -> typeInfo.use() == JsonTypeInfo.Id.DEDUCTION);
        }
    }

    private Mappers() {}

    static JavaType type(Type type) {
        return STRICT.constructType(type);
    }

    /** The type of a member that {@code declarer} declares, as its subtype {@code owner} has it. */
    static JavaType memberType(Class<?> owner, Class<?> declarer, Type member) {
        TypeFactory types = STRICT.getTypeFactory();
        return member instanceof Class<?>
                ? types.constructType(member)
                : types.resolveMemberType(
                        member,
                        types.constructType(owner).findSuperType(declarer).getBindings());
    }

    /** @throws IllegalArgumentException that does not quote the value, which may be a secret */
    static @Nullable Object lenient(@Nullable Object value, JavaType type) {
        boolean container = value instanceof Map || value instanceof Collection;
        if (!container && type.getRawClass().isInstance(value)) {
            return value;
        }
        try {
            if (value instanceof String text && type.hasRawClass(Duration.class) && !text.startsWith("P")) {
                return Durations.parse(text);
            }
            return LENIENT.get().readValue(STRICT.writeValueAsString(value), type);
        } catch (JacksonException e) {
            throw new IllegalArgumentException(
                    "it is not a " + type.getRawClass().getSimpleName(), e);
        }
    }

    /** The innermost complaint, without Jackson's advice to programmers. */
    static String reason(RuntimeException thrown) {
        Exception outer = Reflected.cause(thrown);
        Reflected failure = new Reflected(outer);
        Throwable cause = outer.getCause();
        String text;
        if (!failure.has("getOriginalMessage")) {
            text = Texts.reason(outer);
        } else if (cause == null || new Reflected(cause).has("getOriginalMessage")) {
            text = failure.call("getOriginalMessage").text();
        } else {
            text = cause instanceof StackOverflowError ? "Infinite recursion" : Texts.reason(cause);
        }
        return text.replaceAll(" ?\\((?:but might|to avoid|set `|although|no Creators|since|through)[^\\n]*", "")
                .replaceAll("`(?:[a-z0-9]+\\.)+([^`]*)`", "$1");
    }
}

package dev.tollgate.hook.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/** A mapper of Jackson 2 or 3, from any class loader. Types are given as Tollgate's own Jackson has them. */
final class ServiceMapper {
    static final String JACKSON_2 = "com.fasterxml.jackson.databind.";
    static final String JACKSON_3 = "tools.jackson.databind.";

    private static final int MAX_TYPE_DEPTH = 12;

    /** Writes the values that a mapper meets inside a result and must not write itself. */
    interface Detour {
        boolean takes(Class<?> type, ServiceMapper writer);

        String json(Object value, JavaType type);
    }

    private final Class<?> base;
    private final String prefix;
    private final Reflected mapper;

    /** Works on a copy, so the service's own mapper stays as it is. */
    ServiceMapper(Object original, Detour detour) {
        Map<String, Class<?>> supertypes = Reflected.supertypes(original.getClass());
        prefix = supertypes.containsKey(JACKSON_2 + "ObjectMapper") ? JACKSON_2 : JACKSON_3;
        base = Optional.ofNullable(supertypes.get(prefix + "ObjectMapper"))
                .orElseThrow(() -> new ConfigException(
                        "mapper", "A " + original.getClass().getName() + " is not an ObjectMapper of Jackson 2 or 3."));
        Reflected source = new Reflected(original);
        String format = source.call(prefix.equals(JACKSON_2) ? "getFactory" : "tokenStreamFactory")
                .call("getFormatName")
                .text();
        if (!format.isEmpty() && !format.equals("JSON")) {
            throw new ConfigException("mapper", "The mapper writes " + format + ". Give the one that writes JSON.");
        }
        Object serializers = Reflected.implement(load("ser.Serializers"), (method, arguments) -> {
            if (!method.equals("findSerializer") && !method.equals("findEnumSerializer")) {
                return null;
            }
            Reflected type = new Reflected(arguments[1]);
            return detour.takes(raw(type), this) ? detouring(ours(type), detour) : null;
        });
        if (prefix.equals(JACKSON_2)) {
            mapper = copyOfVersion2(original);
            mapper.call(
                    "setSerializerFactory",
                    mapper.call("getSerializerFactory").call("withAdditionalSerializers", serializers));
        } else {
            Reflected builder = source.call("rebuild");
            mapper = builder.call(
                            "serializerFactory",
                            builder.call("serializerFactory").call("withAdditionalSerializers", serializers))
                    .call("build");
        }
    }

    /** An application's subclass of the mapper seldom overrides copy(), and then that refuses. */
    private Reflected copyOfVersion2(Object original) {
        try {
            return new Reflected(original).call("copy");
        } catch (IllegalStateException refused) {
            try {
                Constructor<?> copier = base.getDeclaredConstructor(base);
                copier.setAccessible(true);
                return new Reflected(copier.newInstance(original));
            } catch (ReflectiveOperationException e) {
                throw new ConfigException("mapper", "The mapper cannot be copied. Override its copy().", e);
            }
        }
    }

    static Class<?> raw(Reflected type) {
        return (Class<?>) type.call("getRawClass").get();
    }

    @Nullable
    Object read(String json, JavaType type) {
        return mapper.call("readValue", json, theirs(type)).value();
    }

    /** @throws ToolException that names the field */
    @Nullable
    Object argument(String name, @Nullable Object value, JavaType type) {
        try {
            return value == null && type.hasRawClass(Optional.class) ? Optional.empty() : read(Json.write(value), type);
        } catch (RuntimeException e) {
            Reflected failure = new Reflected(Reflected.cause(e));
            String field = (failure.has("getPath") ? failure.call("getPath") : Reflected.NONE)
                    .items().stream()
                            .map(step -> {
                                Reflected property =
                                        step.call(step.has("getFieldName") ? "getFieldName" : "getPropertyName");
                                return property.isPresent()
                                        ? "." + property.text()
                                        : "[" + step.call("getIndex").text() + "]";
                            })
                            .collect(Collectors.joining("", name, ""));
            throw ToolException.invalidArguments("The argument \"" + Texts.cut(field, 200) + "\" is not usable: "
                    + Texts.sentence(Texts.cut(Mappers.reason(e), 400)) + " Correct the call and send it again.");
        }
    }

    /** The declared type gives the type tags of a list's items, which erasure has taken from the value. */
    void write(Writer out, @Nullable Object value, JavaType type) {
        // writerFor() would fix the items' type too, and drop what a subclass adds.
        (type.hasGenericTypes() ? mapper.call("writer").call("forType", theirs(type)) : mapper)
                .call("writeValue", out, value);
    }

    /** What the mapper writes, as plain JSON values. */
    @Nullable
    Object plain(@Nullable Object value, JavaType type) {
        StringWriter out = new StringWriter();
        write(out, value, type);
        return Json.parse(out.toString());
    }

    /** A context in which to look up the deserializers that bind arguments. */
    Reflected deserializers() {
        return prefix.equals(JACKSON_2)
                ? mapper.call("getDeserializationContext")
                        .call("createDummyInstance", mapper.call("getDeserializationConfig"))
                : mapper.call("_deserializationContext");
    }

    Reflected theirs(JavaType type) {
        return mapper.get() instanceof ObjectMapper
                ? new Reflected(type)
                : convert(new Reflected(type), mapper.call("getTypeFactory"), 0);
    }

    private static JavaType ours(Reflected type) {
        return (JavaType)
                convert(type, new Reflected(Mappers.STRICT.getTypeFactory()), 0).get();
    }

    private static Reflected convert(Reflected type, Reflected factory, int depth) {
        Class<?> raw = raw(type);
        if (raw.isArray()) {
            return factory.call("constructArrayType", convert(type.call("getContentType"), factory, depth + 1));
        }
        List<Reflected> arguments =
                type.call("getBindings").call("getTypeParameters").items();
        if (arguments.isEmpty() || arguments.size() != raw.getTypeParameters().length || depth > MAX_TYPE_DEPTH) {
            return factory.call("constructType", raw);
        }
        Class<?> own = factory.get().getClass();
        Class<?> javaType =
                Reflected.load(own, (own.getName().startsWith(JACKSON_2) ? JACKSON_2 : JACKSON_3) + "JavaType");
        Object[] converted = arguments.stream()
                .map(argument -> convert(argument, factory, depth + 1).get())
                .toArray(length -> (Object[]) Array.newInstance(javaType, length));
        return factory.call("constructParametricType", raw, converted);
    }

    private Object detouring(JavaType type, Detour detour) {
        Class<?> rawValue = load("util.RawValue");
        Object converter = Reflected.implement(load("util.Converter"), (method, arguments) -> switch (method) {
            case "convert" ->
                Reflected.create(rawValue, detour.json(arguments[arguments.length - 1], type))
                        .get();
            case "getOutputType" -> theirs(Mappers.type(rawValue)).get();
            default -> theirs(Mappers.type(Object.class)).get();
        });
        Class<?> serializer = Reflected.find(base, prefix + "ser.std.StdConvertingSerializer")
                .orElseGet(() -> load("ser.std.StdDelegatingSerializer"));
        return Reflected.create(serializer, converter).get();
    }

    private Class<?> load(String name) {
        return Reflected.load(base, prefix + name);
    }
}

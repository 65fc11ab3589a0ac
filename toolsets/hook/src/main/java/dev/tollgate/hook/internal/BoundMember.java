package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.tollgate.hook.internal.KotlinMetadata.KotlinParameter;
import dev.tollgate.internal.json.Json;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One member that a bean's deserializer sets.
 *
 * @param property Jackson's {@code SettableBeanProperty}
 * @param inCreator whether it is a parameter of a constructor or factory
 */
record BoundMember(Class<?> owner, Reflected property, boolean inCreator, boolean unwrapped) {
    static List<BoundMember> of(Class<?> owner, Reflected deserializer, Reflected config) {
        Map<String, Reflected> creators = new LinkedHashMap<>();
        deserializer
                .call("getValueInstantiator")
                .call("getFromObjectArguments", config)
                .items()
                .forEach(property -> creators.put(property.call("getName").text(), property));
        Map<String, BoundMember> members = new LinkedHashMap<>();
        Reflected unwrapping = deserializer.field("_unwrappedPropertyHandler");
        Reflected external = deserializer.field("_externalTypeIdHandler").field("_properties");
        Stream.of(
                        deserializer.call("properties").items().stream(),
                        external.items().stream().map(entry -> entry.call("getProperty")))
                .flatMap(Function.identity())
                .map(property -> new BoundMember(
                        owner,
                        property,
                        property.is("CreatorProperty")
                                || creators.containsKey(property.call("getName").text()),
                        false))
                .forEach(member -> members.putIfAbsent(member.name(), member));
        Stream.of("_creatorProperties", "_properties")
                .flatMap(field -> unwrapping.field(field).items().stream())
                .map(property -> new BoundMember(owner, property, false, true))
                .forEach(member -> members.put(member.name(), member));
        Set<String> ignored = deserializer.field("_ignorableProps").items().stream()
                .map(Reflected::text)
                .collect(Collectors.toSet());
        return members.values().stream()
                .filter(member -> !ignored.contains(member.name())
                        && !member.property.says("isIgnorable")
                        && !member.property.says("isInjectionOnly"))
                .toList();
    }

    String name() {
        return property.call("getName").text();
    }

    String description() {
        return new Annotations(elements()).description().orElse("");
    }

    /** @param recursive whether its type encloses it, so that some level must leave it out */
    boolean isRequired(boolean recursive) {
        if (property.is("ObjectIdValueProperty")) {
            return false;
        }
        Optional<KotlinParameter> kotlin = parameter().flatMap(parameter -> {
            Executable creator = parameter.getDeclaringExecutable();
            return KotlinMetadata.parameters(creator).stream()
                    .skip(List.of(creator.getParameters()).indexOf(parameter))
                    .findFirst();
        });
        if (kotlin.isPresent()) {
            return property.says("isRequired")
                    || !(kotlin.get().nullable() || kotlin.get().hasDefault());
        }
        if (property.says("isRequired") || !inCreator || KotlinMetadata.isKotlin(owner)) {
            return property.says("isRequired");
        }
        return !recursive
                && !new Annotations(elements()).isNullable()
                && !TypeSchemas.isOptional(ServiceMapper.raw(property.call("getType")));
    }

    /** A date with a pattern of its own no longer takes ISO 8601. */
    Map<String, Object> formatted(Map<String, Object> schema) {
        JsonFormat format =
                (JsonFormat) property.call("getAnnotation", JsonFormat.class).value();
        if (format == null || format.pattern().isEmpty()) {
            return schema;
        }
        Map<String, Object> text =
                Json.object("type", "string", "description", "In the Java date pattern " + format.pattern() + ".");
        if ("string".equals(Json.asObject(schema.get("items")).get("type"))) {
            return Json.object("type", "array", "items", text);
        }
        return "string".equals(schema.get("type")) && !schema.containsKey("enum") ? text : schema;
    }

    private Optional<Parameter> parameter() {
        Reflected member = property.call("getMember");
        return member.is("AnnotatedParameter")
                ? Optional.of(((Executable) member.call("getMember").get())
                        .getParameters()[(int) member.call("getIndex").get()])
                : Optional.empty();
    }

    /** Where annotations may stand: on what Jackson sets, and on the field, getter and component of the same name. */
    private Stream<AnnotatedElement> elements() {
        Reflected member = property.call("getMember");
        List<AnnotatedElement> elements = new ArrayList<>();
        Set<String> names = new HashSet<>(Set.of(name().toLowerCase(Locale.ROOT)));
        parameter().ifPresent(parameter -> {
            elements.addAll(List.of(parameter, parameter.getAnnotatedType()));
            names.add(parameter.getName().toLowerCase(Locale.ROOT));
        });
        if (member.isPresent() && member.call("getAnnotated").value() instanceof AnnotatedElement element) {
            elements.add(element);
            names.add(member.call("getName")
                    .text()
                    .replaceFirst("^(set|with)(?=[A-Z])", "")
                    .toLowerCase(Locale.ROOT));
        }
        Predicate<String> same = name ->
                names.contains(name.replaceFirst("^(get|is)(?=[A-Z])", "").toLowerCase(Locale.ROOT));
        Stream.of(requireNonNullElse(owner.getRecordComponents(), new RecordComponent[0]))
                .filter(component -> same.test(component.getName()))
                .forEach(component -> elements.addAll(List.of(component, component.getAnnotatedType())));
        for (Class<?> type : Reflected.supertypes(owner).values()) {
            Stream.of(type.getDeclaredFields())
                    .filter(field -> same.test(field.getName()))
                    .forEach(elements::add);
            Stream.of(type.getDeclaredMethods())
                    .filter(getter -> getter.getParameterCount() == 0 && same.test(getter.getName()))
                    .forEach(elements::add);
        }
        return elements.stream();
    }
}

package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.hook.internal.KotlinMetadata.KotlinParameter;
import dev.tollgate.internal.json.Json;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** A method's parameters: the schema of those that the model sets, and where each value comes from. */
final class MethodParameters {
    private interface Source {
        @Nullable
        Object value(Map<String, Object> arguments, ToolContext context);
    }

    private final List<Source> sources = new ArrayList<>();
    private final Map<String, Object> properties = new LinkedHashMap<>();
    private final List<String> required = new ArrayList<>();
    private final ServiceMethod method;
    private final MethodSettings settings;
    private final Supplier<List<MethodComment>> comments;
    private final ServiceMappers mappers;

    /** Of each declaration in Kotlin. Only the one that is overridden may have the default values. */
    private final List<List<KotlinParameter>> kotlin;

    MethodParameters(
            ServiceMethod method,
            MethodSettings settings,
            Supplier<List<MethodComment>> comments,
            ServiceMappers mappers) {
        this.mappers = mappers;
        kotlin = method.declarations().stream()
                .map(KotlinMetadata::parameters)
                .filter(declared -> !declared.isEmpty())
                .toList();
        this.method = method;
        this.settings = settings;
        this.comments = comments;
        Class<?>[] types = Signatures.parameterTypes(method.callable());
        List<Integer> named = IntStream.range(0, types.length)
                .filter(i -> types[i] != ToolContext.class)
                .boxed()
                .toList();
        List<String> names = names(named);
        Stream.of(settings.descriptions, settings.defaults, settings.constants, settings.fromCaller)
                .flatMap(section -> section.keySet().stream())
                .filter(name -> !names.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new IllegalArgumentException("it has no parameter \"" + name + "\". It has " + names);
                });
        for (int i = 0; i < types.length; i++) {
            if (!named.contains(i)) {
                sources.add((arguments, context) -> context);
                continue;
            }
            String name = names.get(named.indexOf(i));
            try {
                sources.add(source(i, name, method.parameterType(i)));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "the parameter \"" + name + "\" is not usable, as " + e.getMessage(), e);
            }
        }
    }

    Map<String, Object> schema() {
        return TypeSchemas.closedObject(properties, required);
    }

    /** The values of the parameters that are bound to the caller, with null for one that it lacks. */
    Map<String, Object> callerValues(Principal caller) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        settings.fromCaller.forEach((name, source) -> {
            try {
                values.put(name, source.apply(caller));
            } catch (RuntimeException lacksAClaim) {
                // The call itself then fails on it, and says why.
                values.put(name, null);
            }
        });
        return Json.asObject(values);
    }

    Object[] values(Map<String, Object> arguments, ToolContext context) {
        return sources.stream().map(source -> source.value(arguments, context)).toArray();
    }

    private List<String> names(List<Integer> indexes) {
        List<String> names = settings.parameterNames != null
                ? settings.parameterNames
                : indexes.stream()
                        .map(i ->
                                annotations(i).name().or(() -> compiledName(i)).orElse(""))
                        .toList();
        if (names.contains("")) {
            throw new IllegalArgumentException(
                    "its parameters have no names. Compile it with -parameters or -g, or list them under \"parameter_names\"");
        }
        if (names.size() != indexes.size() || Set.copyOf(names).size() != names.size()) {
            throw new IllegalArgumentException(
                    "it needs " + indexes.size() + " different parameter names, not " + names);
        }
        return names;
    }

    private Optional<String> compiledName(int index) {
        List<Method> declarations = method.declarations();
        return kotlin(index)
                .map(KotlinParameter::name)
                .findFirst()
                .or(() -> declarations.stream()
                        .map(declared -> declared.getParameters()[index])
                        .filter(Parameter::isNamePresent)
                        .map(Parameter::getName)
                        .findFirst())
                .or(() -> declarations.stream()
                        .flatMap(declared -> DebugNames.of(declared).stream())
                        .map(names -> names.get(index))
                        .findFirst())
                .or(() -> comments.get().stream()
                        .filter(comment -> !comment.names().isEmpty())
                        .map(comment -> comment.names().get(index))
                        .findFirst())
                .filter(name -> !name.matches("arg\\d+"));
    }

    private Stream<KotlinParameter> kotlin(int index) {
        return kotlin.stream().map(declared -> declared.get(index));
    }

    private Annotations annotations(int index) {
        return new Annotations(method.declarations().stream()
                .map(declared -> declared.getParameters()[index])
                .flatMap(parameter -> Stream.of(parameter, parameter.getAnnotatedType())));
    }

    private Source source(int index, String name, JavaType type) {
        Object constant = settings.constants.get(name);
        if (constant != null) {
            mappers.lenient(constant, type);
            return (arguments, context) -> mappers.lenient(constant, type);
        }
        Annotations annotations = annotations(index);
        ServiceMapper mapper = mappers.of(type);
        Map<String, Object> schema = new TypeSchemas(mapper).of(type);
        Function<Principal, @Nullable Object> fromCaller = settings.fromCaller.get(name);
        if (fromCaller != null) {
            return (arguments, context) -> callersValue(fromCaller.apply(context.principal()), type);
        }
        properties.put(
                name,
                TypeSchemas.described(
                        schema,
                        Optional.ofNullable(settings.descriptions.get(name))
                                .or(annotations::description)
                                .orElseGet(() -> javadoc(index, name))));
        Object fallback = settings.defaults.get(name);
        if (fallback != null) {
            // The gate fills in a schema's default, so rules and receipts see the value that is used.
            schema.put("default", requireNonNull(mappers.asArgument(fallback, type)));
        } else if (kotlin(index).anyMatch(KotlinParameter::hasDefault)) {
            return (arguments, context) -> arguments.containsKey(name)
                    ? mapper.argument(name, arguments.get(name), type)
                    : KotlinDefaults.LEFT_OUT;
        } else if (kotlin(index).limit(1).anyMatch(KotlinParameter::nullable)) {
            return (arguments, context) ->
                    arguments.containsKey(name) ? mapper.argument(name, arguments.get(name), type) : null;
        } else if (method.isVarArgs(index)) {
            return (arguments, context) -> arguments.containsKey(name)
                    ? mapper.argument(name, arguments.get(name), type)
                    : Array.newInstance(type.getContentType().getRawClass(), 0);
        } else if (type.isPrimitive() || (!annotations.isNullable() && !TypeSchemas.isOptional(type.getRawClass()))) {
            required.add(name);
        }
        return (arguments, context) -> mapper.argument(name, arguments.get(name), type);
    }

    private String javadoc(int index, String name) {
        return comments.get().stream()
                .map(comment -> comment.parameters()
                        .getOrDefault(
                                comment.names().isEmpty()
                                        ? compiledName(index).orElse(name)
                                        : comment.names().get(index),
                                ""))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    private @Nullable Object callersValue(@Nullable Object value, JavaType type) {
        String refusal =
                "Your credential lacks a claim that this tool needs, or has it in another form. Tell the user.";
        if (value == null || value.equals("")) {
            throw new ToolException(ErrorCode.DENIED, refusal);
        }
        try {
            return mappers.lenient(value, type);
        } catch (IllegalArgumentException e) {
            throw new ToolException(ErrorCode.DENIED, refusal, e);
        }
    }
}

package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.Principal;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code hook} toolset. */
public record HookConfig(
        @Description("The service's class; with a factory, the class that has it; with service_loader, the interface.")
        String class_,

        @Description("Jars, folders of classes, or lib/* for every jar in a folder.") @Nullable
        List<String> classpath,

        @Description("The methods that become tools: a name, or a signature such as get(String).")
        List<String> allowedMethods,

        @Description("Settings for some of those methods.") @Nullable
        Map<String, Method> methods,

        @Description("The arguments of the constructor or factory.") @Nullable
        List<Object> arguments,

        @Description("A public static method that makes the object.") @Nullable
        String factory,

        @Description("Picks one constructor or factory by its parameter types, such as (String, int).") @Nullable
        String signature,

        @Description("Takes the object from java.util.ServiceLoader.") @Nullable
        Boolean serviceLoader,

        @Description("Lets calls overlap. Default: one at a time.") @Nullable
        Boolean concurrent,

        @Description("How many items are taken from a stream, an iterator or a publisher. Default: 1000.") @Nullable
        Integer maxItems,

        @Description("Sources jars or folders, for Javadoc. X-sources.jar beside X.jar is found by itself.") @Nullable
        List<Path> sources,

        @Description(
                "The service's own Jackson mapper: its public method or field, or a static one, as in acme.Json.MAPPER.")
        @Nullable
        String mapper) {

    /** One entry under {@code methods}. */
    public record Method(
            @Description("The tool's name. Default: the method's, in snake case.") @Nullable
            String name,

            @Nullable String description,

            @Description("Declares that the method changes nothing.") @Nullable
            Boolean readOnly,

            @Description("Declares that repeating a call changes nothing more.") @Nullable
            Boolean idempotent,

            @Description("For a class that was compiled without them.") @Nullable
            List<String> parameterNames,

            @Description("Descriptions, by parameter.") @Nullable
            Map<String, String> parameters,

            @Description("Values for parameters that the model leaves out.") @Nullable
            Map<String, Object> defaults,

            @Description("Hidden parameters: a constant, {claim: NAME} or {principal: name}.") @Nullable
            Map<String, Object> bind) {

        void applyTo(MethodSettings settings) {
            settings.name = name;
            settings.description = description;
            settings.readOnly = Boolean.TRUE.equals(readOnly);
            settings.idempotent = Boolean.TRUE.equals(idempotent);
            settings.parameterNames = parameterNames;
            settings.descriptions.putAll(requireNonNullElse(parameters, Map.of()));
            settings.defaults.putAll(requireNonNullElse(defaults, Map.of()));
            requireNonNullElse(bind, Map.<String, Object>of())
                    .forEach((parameter, value) -> bind(settings, parameter, value));
        }

        /** A mapping is never taken for a constant, or a misspelt "claim" would silently become one. */
        private static void bind(MethodSettings settings, String parameter, Object value) {
            Map<String, Object> form = Json.asObject(value);
            if (!(value instanceof Map)) {
                settings.constants.put(parameter, value);
            } else if (form.size() == 1 && form.get("claim") instanceof String claim) {
                settings.fromCaller.put(
                        parameter, principal -> principal.claims().get(claim));
            } else if (form.equals(Map.of("principal", "name"))) {
                settings.fromCaller.put(parameter, Principal::name);
            } else if (form.size() == 1 && form.get("value") != null) {
                settings.constants.put(parameter, form.get("value"));
            } else {
                throw new ConfigException(
                        "bind." + parameter, "Bind to a constant, {value: {...}}, {claim: NAME} or {principal: name}.");
            }
        }
    }

    public HookConfig {
        if (Boolean.TRUE.equals(serviceLoader) && (factory != null || arguments != null || signature != null)) {
            throw new ConfigException("service_loader", "service_loader takes no factory, arguments or signature.");
        }
    }

    HookSettings settings() {
        HookSettings settings = new HookSettings();
        // In [set(String, int)] YAML sees two items, so the list is joined and split again outside brackets.
        Pattern.compile(",(?![^(]*\\))")
                .splitAsStream(String.join(",", allowedMethods))
                .filter(entry -> !entry.isBlank())
                .forEach(settings::method);
        ServiceTools.requireMethods(settings);
        requireNonNullElse(methods, Map.<String, Method>of()).forEach((key, method) -> {
            String wanted = key.replace(" ", "");
            List<String> listed = settings.methods.containsKey(wanted)
                    ? List.of(wanted)
                    : settings.methods.keySet().stream()
                            .filter(entry -> entry.startsWith(wanted + "("))
                            .toList();
            if (listed.size() != 1) {
                throw new ConfigException(
                        "methods." + key,
                        "\"" + key + "\" must be exactly one entry of allowed_methods."
                                + Spelling.suggestion(key, settings.methods.keySet()));
            }
            try {
                method.applyTo(settings.method(listed.get(0)));
            } catch (ConfigException e) {
                throw e.under("methods." + key);
            }
        });
        settings.concurrent = Boolean.TRUE.equals(concurrent);
        settings.maxItems = requireNonNullElse(maxItems, settings.maxItems);
        settings.sources.addAll(requireNonNullElse(sources, List.of()));
        return settings;
    }
}

package dev.tollgate.server.internal.config;

import dev.tollgate.ConfigException;
import dev.tollgate.Interceptor;
import dev.tollgate.InterceptorType;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.yaml.ConfigBinder;
import dev.tollgate.server.internal.yaml.ConfigNode;
import dev.tollgate.server.internal.yaml.MisplacedKeys;
import dev.tollgate.server.internal.yaml.SchemaWriter;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** The toolset and interceptor types, built in or from plug-ins: all come through {@link ServiceLoader}. */
final class Plugins {
    private final Map<String, ToolsetType<?>> toolsets = new TreeMap<>();
    private final Map<String, InterceptorType<?>> interceptors = new TreeMap<>();

    Plugins(List<Path> classpath) {
        ClassLoader own = Plugins.class.getClassLoader();
        ClassLoader loader = classpath.isEmpty()
                ? own
                : new URLClassLoader(classpath.stream().map(Plugins::url).toArray(URL[]::new), own);
        try {
            ServiceLoader.load(ToolsetType.class, loader).forEach(type -> register(toolsets, type.name(), type));
            ServiceLoader.load(InterceptorType.class, loader)
                    .forEach(type -> register(interceptors, type.name(), type));
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new ConfigException("plugins", "A plug-in cannot be loaded: " + Texts.reason(e), e);
        }
    }

    private static <T> void register(Map<String, T> types, String name, T type) {
        if (types.put(name, type) != null) {
            throw new ConfigException("plugins", "Two plug-ins both provide the type \"" + name + "\".");
        }
    }

    private static URL url(Path entry) {
        if (!Files.exists(entry)) {
            throw new ConfigException("plugins", entry + " does not exist.");
        }
        try {
            return entry.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new IllegalStateException(e);
        }
    }

    Toolset addToolset(GateBuilder gate, String name, ConfigNode node, ConfigBinder binder) {
        String path = "toolsets." + name;
        ConfigNode.Section section = ConfigBinder.section(node, path);
        ConfigNode prefix = section.members().get("prefix");
        String start = prefix == null ? "" : binder.bind(prefix, String.class, path + ".prefix");
        Map<String, String> names = new LinkedHashMap<>();
        ConfigBounds.ifSet(
                section.members().get("rename"),
                rename -> ConfigBinder.section(rename, path + ".rename")
                        .members()
                        .forEach((tool, to) ->
                                names.put(tool, binder.bind(to, String.class, path + ".rename." + tool))));
        Toolset toolset = create(type(toolsets, section, path, binder), section, path, binder);
        gate.toolset(name, start, names, toolset);
        return toolset;
    }

    private static <C extends Record> Toolset create(
            ToolsetType<C> type, ConfigNode.Section section, String path, ConfigBinder binder) {
        C config = binder.bind(section, type.configType(), path, "type", "prefix", "rename");
        // Of files that overlay, the one that says where the data or code is.
        Path directory = section.locate(section.members().containsKey("url") ? "url" : "classpath")
                .directory();
        return guarded(section, path, () -> type.create(config, directory));
    }

    Interceptor interceptor(int index, ConfigNode node, ConfigBinder binder) {
        String path = "interceptors." + index;
        ConfigNode.Section section = ConfigBinder.section(node, path);
        return create(type(interceptors, section, path, binder), section, path, binder);
    }

    private static <C extends Record> Interceptor create(
            InterceptorType<C> type, ConfigNode.Section section, String path, ConfigBinder binder) {
        C config = binder.bind(section, type.configType(), path, "type");
        return guarded(section, path, () -> type.create(config));
    }

    private static <T> T guarded(ConfigNode.Section section, String path, Supplier<T> maker) {
        try {
            return maker.get();
        } catch (ConfigException e) {
            throw ConfigBinder.located(e, section, path);
        } catch (RuntimeException | LinkageError e) {
            throw section.place().error(path + " cannot be made: " + e, e);
        }
    }

    private static <T> T type(Map<String, T> types, ConfigNode.Section section, String path, ConfigBinder binder) {
        ConfigNode node = section.members().get("type");
        String known = types.isEmpty()
                ? " No plug-in provides any; see \"plugins\"."
                : " The types are: " + String.join(", ", types.keySet()) + ".";
        if (node == null) {
            throw section.place().error(path + " needs the key \"type\"." + known);
        }
        String name = binder.bind(node, String.class, path + ".type");
        T type = types.get(name);
        if (type == null) {
            throw node.place()
                    .error("unknown type \"" + name + "\" in " + path + "." + Spelling.suggestion(name, types.keySet())
                            + known);
        }
        return type;
    }

    /** The failure to report: the misplaced key that explains this one, or else this one. */
    ConfigException explained(ConfigException failure, ConfigNode.Section root) {
        Map<String, Class<?>> types = new TreeMap<>();
        toolsets.forEach((name, type) -> types.put(name, type.configType()));
        return new MisplacedKeys(RootConfig.class, types)
                .find(root.without("$schema"))
                .orElse(failure);
    }

    /** The JSON Schema of a whole config file, for editors. */
    Map<String, Object> schema() {
        Map<String, Object> root =
                Json.object("$schema", "http://json-schema.org/draft-07/schema#", "title", "Tollgate config");
        root.putAll(SchemaWriter.of(RootConfig.class));
        Map<String, Object> properties = Json.asObject(root.get("properties"));
        Map<String, Object> naming = Map.of(
                "prefix",
                Json.object("type", "string", "description", "Put before each tool's name, as in shop_."),
                "rename",
                Json.object(
                        "type",
                        "object",
                        "description",
                        "Whole new names, by the tools' own.",
                        "additionalProperties",
                        Map.of("type", "string")));
        Json.asObject(properties.get("toolsets"))
                .put("additionalProperties", byType(toolsets, ToolsetType::configType, naming));
        Json.asObject(properties.get("interceptors"))
                .put("items", byType(interceptors, InterceptorType::configType, Map.of()));
        return root;
    }

    private static <T> Map<String, Object> byType(
            Map<String, T> types, Function<T, Class<?>> config, Map<String, Object> common) {
        List<Object> cases = new ArrayList<>();
        types.forEach((name, type) -> {
            Map<String, Object> schema = SchemaWriter.of(config.apply(type));
            Json.asObject(schema.get("properties")).putAll(common);
            Json.asObject(schema.get("properties")).put("type", Map.of("const", name));
            cases.add(Json.object("if", Map.of("properties", Map.of("type", Map.of("const", name))), "then", schema));
        });
        return Json.object(
                "type",
                "object",
                "required",
                List.of("type"),
                "properties",
                Map.of("type", Json.object("type", "string", "examples", types.keySet())),
                "allOf",
                cases.isEmpty() ? null : cases);
    }
}

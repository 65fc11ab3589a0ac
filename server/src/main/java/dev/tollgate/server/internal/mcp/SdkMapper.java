package dev.tollgate.server.internal.mcp;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.Lazy;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** The SDK's JSON binding, less its copying of values that are plain JSON already: those are most of every call. */
final class SdkMapper implements McpJsonMapper {
    /** A result that is already in its wire form. */
    interface Plain {
        Map<String, Object> json();
    }

    /** Shared, so that it can be prepared before there is a server. */
    private static final Lazy<McpJsonMapper> BINDING = new Lazy<>(() -> new JacksonMcpJsonMapper(new JsonMapper()));

    /** A result of the SDK's, or one of ours, as a modifiable JSON object. */
    Map<String, Object> toObject(Object value) {
        return new LinkedHashMap<>(Json.asObject(value instanceof Map ? value : convertValue(value, Map.class)));
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T convertValue(Object value, TypeRef<T> type) {
        Object plain = value instanceof Plain result ? result.json() : value;
        if (plain instanceof Map
                && type.getType() instanceof ParameterizedType wanted
                && wanted.getRawType() == Map.class
                && wanted.getActualTypeArguments()[1] == Object.class) {
            return (T) plain;
        }
        return BINDING.get().convertValue(plain, type);
    }

    @Override
    public <T> T convertValue(Object value, Class<T> type) {
        return BINDING.get().convertValue(value, type);
    }

    @Override
    public <T> T readValue(String content, Class<T> type) throws IOException {
        return BINDING.get().readValue(content, type);
    }

    @Override
    public <T> T readValue(byte[] content, Class<T> type) throws IOException {
        return BINDING.get().readValue(content, type);
    }

    @Override
    public <T> T readValue(String content, TypeRef<T> type) throws IOException {
        return BINDING.get().readValue(content, type);
    }

    @Override
    public <T> T readValue(byte[] content, TypeRef<T> type) throws IOException {
        return BINDING.get().readValue(content, type);
    }

    @Override
    public String writeValueAsString(Object value) throws IOException {
        return BINDING.get().writeValueAsString(value);
    }

    @Override
    public byte[] writeValueAsBytes(Object value) throws IOException {
        return BINDING.get().writeValueAsBytes(value);
    }
}

package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hc.client5.http.entity.mime.ByteArrayBody;
import org.apache.hc.client5.http.entity.mime.HttpMultipartMode;
import org.apache.hc.client5.http.entity.mime.MultipartEntityBuilder;
import org.apache.hc.client5.http.entity.mime.MultipartPartBuilder;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.HttpEntity;
import org.jspecify.annotations.Nullable;

/**
 * Writes an argument as a body of one media type.
 *
 * @param encodings the document's Encoding Objects, by field
 * @param files the fields of a multipart body that are files
 */
record BodyFormat(String mediaType, Map<String, Object> encodings, Set<String> files) {
    static final String JSON = "application/json";
    static final String FORM = "application/x-www-form-urlencoded";
    static final String BYTES = "application/octet-stream";

    static final Map<String, Object> FILE_MEMBERS = Json.freezeObject(Json.object(
            "text", Json.object("type", "string", "description", "The content, if it is text."),
            "base64", Json.object("type", "string", "description", "The content otherwise."),
            "filename", Json.object("type", "string"),
            "content_type", Json.object("type", "string")));

    /** In the order of preference, where an operation takes several. */
    enum Kind {
        JSON,
        FORM,
        MULTIPART,
        TEXT,
        BYTES
    }

    static Kind kindOf(String mediaType) {
        String type = mediaType.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
        if (type.matches(".*[/+]json")) {
            return Kind.JSON;
        } else if (type.equals(FORM)) {
            return Kind.FORM;
        } else if (type.equals("multipart/form-data")) {
            return Kind.MULTIPART;
        }
        return type.matches("text/.*|.*[/+-](xml|yaml|ndjson|jsonl|graphql|sql)") ? Kind.TEXT : Kind.BYTES;
    }

    static Map<String, Object> fileSchema() {
        return Json.object("type", "object", "properties", FILE_MEMBERS, "additionalProperties", false);
    }

    RestPayload write(@Nullable Object value) {
        return switch (kindOf(mediaType)) {
            case JSON ->
                new RestPayload(
                        mediaType.contains("*") ? JSON : mediaType,
                        Json.write(value).getBytes(UTF_8));
            case FORM -> form(fields(value));
            case MULTIPART -> multipart(fields(value));
            case TEXT ->
                new RestPayload(
                        mediaType.replaceFirst(";.*", "").replace("*", "plain") + "; charset=utf-8",
                        ParameterStyle.text(value).getBytes(UTF_8));
            case BYTES -> file(Json.asObject(value), mediaType);
        };
    }

    private static Map<String, Object> fields(@Nullable Object value) {
        if (!(value instanceof Map<?, ?>)) {
            throw ToolException.invalidArguments("The body is sent as a form, so it must be an object.");
        }
        if (Json.asObject(value).containsKey("_method")) {
            throw ToolException.invalidArguments(
                    "A form cannot have the field _method, as it would choose another operation.");
        }
        return Json.asObject(value);
    }

    private RestPayload form(Map<String, Object> fields) {
        List<String> pairs = new ArrayList<>();
        fields.forEach((name, value) -> {
            Map<String, Object> encoding = Json.asObject(encodings.get(name));
            if (encoding.containsKey("style")
                    || encoding.containsKey("explode")
                    || encoding.containsKey("allowReserved")) {
                String style = String.valueOf(encoding.getOrDefault("style", "form"));
                boolean explode = encoding.get("explode") instanceof Boolean given ? given : style.equals("form");
                pairs.addAll(new ParameterStyle(style, explode, Boolean.TRUE.equals(encoding.get("allowReserved")))
                        .pairs(name, value));
            } else {
                boolean json = value instanceof Map<?, ?> || kindOf(Json.string(encoding, "contentType")) == Kind.JSON;
                pairs.addAll(ParameterStyle.FORM.pairs(name, json ? Json.write(value) : value));
            }
        });
        return new RestPayload(FORM, String.join("&", pairs).getBytes(UTF_8));
    }

    private RestPayload multipart(Map<String, Object> fields) {
        MultipartEntityBuilder form = MultipartEntityBuilder.create()
                .setMode(HttpMultipartMode.EXTENDED)
                .setContentType(ContentType.create("multipart/form-data"))
                .setBoundary(UUID.randomUUID().toString());
        fields.forEach((name, value) -> {
            String declared = Json.string(Json.asObject(encodings.get(name)), "contentType");
            boolean whole = !(value instanceof List<?>) || (kindOf(declared) == Kind.JSON && !files.contains(name));
            for (Object item : whole ? Collections.singletonList(value) : Json.asList(value)) {
                form.addPart(part(name, item, declared).build());
            }
        });
        try (HttpEntity entity = form.build()) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            entity.writeTo(bytes);
            return new RestPayload(entity.getContentType(), bytes.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private MultipartPartBuilder part(String name, @Nullable Object value, String declared) {
        String disposition = "form-data; name=" + quoted(name);
        RestPayload content;
        if (files.contains(name) && value instanceof Map<?, ?>) {
            Map<String, Object> file = Json.asObject(value);
            disposition += "; filename=" + quoted(String.valueOf(file.getOrDefault("filename", name)));
            content = file(file, declared);
        } else if (value instanceof Map<?, ?> || value instanceof List<?> || kindOf(declared) == Kind.JSON) {
            content = new RestPayload(
                    kindOf(declared) == Kind.JSON ? declared : JSON,
                    Json.write(value).getBytes(UTF_8));
        } else {
            content = new RestPayload(
                    isOneType(declared) ? declared : "text/plain; charset=utf-8",
                    ParameterStyle.text(value).getBytes(UTF_8));
        }
        // The library writes this header as Latin-1, and servers read it as UTF-8.
        return MultipartPartBuilder.create(new ByteArrayBody(content.bytes(), ContentType.DEFAULT_BINARY))
                .setHeader("Content-Disposition", new String(disposition.getBytes(UTF_8), ISO_8859_1))
                .setHeader("Content-Type", content.contentType());
    }

    private static String quoted(String name) {
        if (name.chars().anyMatch(c -> Character.isISOControl(c) || c == '"' || c == '\\')) {
            throw ToolException.invalidArguments(
                    "The name of a field or a file cannot hold quotes, backslashes or control characters.");
        }
        return "\"" + name + "\"";
    }

    private static boolean isOneType(String type) {
        return type.matches("[\\w.+-]+/[\\w.+-]+(; ?[\\w-]+=[\\w.-]+){0,5}");
    }

    private static RestPayload file(Map<String, Object> file, String declared) {
        String type = String.valueOf(file.getOrDefault("content_type", isOneType(declared) ? declared : BYTES));
        if (!isOneType(type)) {
            throw ToolException.invalidArguments("content_type must be one media type, such as image/png.");
        }
        if (kindOf(type) != kindOf(declared) && (kindOf(type) == Kind.FORM || kindOf(type) == Kind.MULTIPART)) {
            throw ToolException.invalidArguments(
                    "A file cannot be labelled as a form, whose fields the API would take for parameters. Leave content_type out.");
        }
        if (file.containsKey("text") == file.containsKey("base64")) {
            throw ToolException.invalidArguments("Give a file's content as either text or base64.");
        }
        try {
            return new RestPayload(
                    type,
                    file.get("text") instanceof String text
                            ? text.getBytes(UTF_8)
                            : Base64.getDecoder()
                                    .decode(Json.string(file, "base64").replaceAll("\\s", "")));
        } catch (IllegalArgumentException e) {
            throw new ToolException(ErrorCode.INVALID_ARGUMENTS, "A file's base64 is not valid. Encode it again.", e);
        }
    }
}

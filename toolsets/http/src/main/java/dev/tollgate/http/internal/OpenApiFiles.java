package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Encoding;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** A document and the files that it refers to, each read when first needed. It opens no URL, and stays in one folder. */
final class OpenApiFiles {
    private static final int MAX_BYTES = 128 << 20;
    private static final int MAX_HOPS = 50;

    private final Path main;
    private final Path folder;
    private final Map<Path, Object> files = new HashMap<>();

    /** A value, and the file in which its references start. */
    record Part(@Nullable Object value, Path file) {
        Map<String, Object> members() {
            return Json.asObject(value);
        }

        Part get(String name) {
            return new Part(members().get(name), file);
        }

        List<Part> items() {
            return Json.asList(value).stream().map(item -> new Part(item, file)).toList();
        }
    }

    OpenApiFiles(Path document) {
        main = document.toAbsolutePath().normalize();
        folder = requireNonNull(main.getParent());
    }

    Part root() {
        return new Part(files.computeIfAbsent(main, OpenApiFiles::read), main);
    }

    /** The end of a chain of references. What stands beside a reference wins over what it refers to. */
    Part resolved(Part start) {
        Part part = start;
        Map<String, Object> beside = new LinkedHashMap<>();
        for (int hop = 0; part.members().get("$ref") instanceof String reference; hop++) {
            if (hop == MAX_HOPS) {
                throw new IllegalArgumentException("the $ref \"" + reference + "\" leads round in a circle");
            }
            if (part.members().get("description") instanceof String description) {
                beside.putIfAbsent("description", description);
            }
            part = follow(reference, part.file());
        }
        if (beside.isEmpty()) {
            return part;
        }
        part.members().forEach(beside::putIfAbsent);
        return new Part(beside, part.file());
    }

    Part follow(String reference, Path from) {
        String[] halves = reference.split("#", 2);
        if (halves[0].matches("(?s)([A-Za-z][\\w+.-]*:|[/\\\\]{2}).*")) {
            throw new IllegalArgumentException(
                    "the $ref \"" + reference
                            + "\" is remote, and is not fetched. Save that file beside the document, and refer to it by its path");
        }
        Path file = halves[0].isEmpty()
                ? from
                : from.resolveSibling(decode(halves[0])).normalize();
        if (!file.startsWith(folder)) {
            throw new IllegalArgumentException(
                    "the $ref \"" + reference + "\" leaves the document's folder. Move that file into it");
        }
        Object value = files.computeIfAbsent(file, OpenApiFiles::read);
        String pointer = halves.length == 1 ? "" : decode(halves[1]);
        if (!pointer.isEmpty() && !pointer.startsWith("/")) {
            throw new IllegalArgumentException(
                    "the $ref \"" + reference + "\" names an anchor. Use a pointer, such as #/components/schemas/Name");
        }
        for (String step :
                pointer.isEmpty() ? new String[0] : pointer.substring(1).split("/", -1)) {
            value = value instanceof List<?> items && step.matches("\\d{1,9}") && Integer.parseInt(step) < items.size()
                    ? items.get(Integer.parseInt(step))
                    : Json.asObject(value).get(step.replace("~1", "/").replace("~0", "~"));
        }
        if (value == null) {
            throw new IllegalArgumentException("the $ref \"" + reference + "\" points at nothing");
        }
        return new Part(value, file);
    }

    private static String decode(String text) {
        return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    }

    private static Object read(Path file) {
        try {
            if (!Files.isRegularFile(file)) {
                throw new IllegalArgumentException(
                        "there is no such file. Save the document on this machine, and give its path");
            }
            if (Files.size(file) > MAX_BYTES) {
                throw new IllegalArgumentException("it is over the limit of " + new ByteSize(MAX_BYTES));
            }
            byte[] bytes = Files.readAllBytes(file);
            String text = Encoding.unicodeOf(bytes)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return parse(text.startsWith("\uFEFF") ? text.substring(1) : text, file);
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(file + " is not valid Unicode. Save it as UTF-8", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalArgumentException(file + " cannot be read: " + Texts.cut(Texts.reason(e), 500), e);
        }
    }

    private static Object parse(String text, Path file) {
        boolean json = text.stripLeading().startsWith("{") && !file.toString().matches("(?i).*\\.ya?ml");
        return json ? Json.parseObject(text) : new YamlTree().read(text);
    }

    /** YAML as plain JSON values. What aliases share stays shared, so that they cannot multiply it. */
    private static final class YamlTree {
        private final IdentityHashMap<Object, Object> done = new IdentityHashMap<>();

        Object read(String text) {
            LoadSettings settings = LoadSettings.builder()
                    .setSchema(new CoreSchema())
                    .setCodePointLimit(MAX_BYTES)
                    .setBufferSize(64 * 1024)
                    .setMaxAliasesForCollections(10_000)
                    .build();
            try {
                return requireNonNullElse(plain(new Load(settings).loadFromString(text), 0), Map.of());
            } catch (MarkedYamlEngineException e) {
                String line = e.getProblemMark()
                        .map(mark -> "line " + (mark.getLine() + 1) + ": ")
                        .orElse("");
                throw new IllegalArgumentException(line + e.getProblem(), e);
            } catch (YamlEngineException | StackOverflowError e) {
                throw new IllegalArgumentException(Texts.reason(e), e);
            }
        }

        private @Nullable Object plain(@Nullable Object value, int depth) {
            if (depth > Json.MAX_DEPTH) {
                throw new IllegalArgumentException("it is nested deeper than " + Json.MAX_DEPTH + " levels");
            }
            if (done.containsKey(value)) {
                return done.get(value);
            }
            if (value instanceof Map<?, ?> map) {
                Map<String, @Nullable Object> copy = new LinkedHashMap<>();
                map.forEach((key, member) -> copy.put(String.valueOf(key), plain(member, depth + 1)));
                done.put(value, copy);
                return copy;
            }
            if (value instanceof List<?> items) {
                List<@Nullable Object> copy = new ArrayList<>();
                items.forEach(item -> copy.add(plain(item, depth + 1)));
                done.put(value, copy);
                return copy;
            }
            return Json.freeze(value);
        }
    }
}

package dev.tollgate.sql.internal.files;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.files.CleanTable.CleanColumn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** A file of JSON: an array of rows, a row on each line, or one object that may wrap arrays of rows. */
public final class JsonFile {
    private static final int MAX_ARRAYS = 100;
    private static final JsonFactory STRICT = Json.factory(Json.MAX_DEPTH)
            .rebuild()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Json.MAX_DEPTH)
                    .maxStringLength(256 << 20)
                    .build())
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final JsonFactory LENIENT =
            STRICT.rebuild().enable(JsonReadFeature.ALLOW_TRAILING_COMMA).build();

    /**
     * An array inside the file's one object.
     *
     * @param keys the column that holds it, and then the fields that lead to it
     * @param spread whether its items are objects, whose fields are the columns
     */
    public record WrappedArray(List<String> keys, boolean spread, CleanTable table) {}

    private final Path file;
    private final TableRules rules;
    private final DataFileDecoding encoding;
    private final JsonShape rows;
    private final Map<String, String> names = new HashMap<>();
    private JsonToken root = JsonToken.NOT_AVAILABLE;

    public JsonFile(Path file, TableRules rules) throws IOException {
        this.file = file;
        this.rules = rules;
        this.encoding = DataFileDecoding.of(file, rules);
        this.rows = new JsonShape("", "json", rules.keptAsText(), CleanTable.MAX_COLUMNS);
    }

    /** Writes a row on each line. */
    public CleanTable write(Path target) throws IOException {
        check();
        eachRow(in -> rows.see(in, "json", false));
        List<ColumnProfile> profiles = rows.profiles(key -> false).toList();
        if (profiles.stream().anyMatch(ColumnProfile::needsSecondLook)) {
            eachRow(in -> rows.see(in, "json", true));
        }
        rules.settle(profiles, true);
        boolean spread = rows.holdsOnlyObjects();
        List<String> keys = List.copyOf(rows.fields.keySet());
        List<String> distinct = TableHeader.distinct(keys);
        for (int i = 0; i < keys.size(); i++) {
            names.put(keys.get(i), distinct.get(i));
        }
        if (spread && root == JsonToken.START_OBJECT) {
            rows.fields.values().forEach(JsonFile::watchArrays);
        } else if (spread) {
            rows.watchForTotals();
        }
        try (JsonGenerator out = Json.generator(Files.newBufferedWriter(target))) {
            eachRow(in -> {
                if (!spread) {
                    out.writeStartObject().writeName("json");
                    rows.copy(in, out);
                    out.writeEndObject();
                } else if (in.currentToken() == JsonToken.VALUE_NULL) {
                    out.writeStartObject().writeEndObject();
                } else {
                    rows.copyFields(in, out, names);
                }
                out.writeRaw('\n');
            });
        }
        return table(rows, spread, names, "json");
    }

    /** Known once the file was written. */
    public List<WrappedArray> arrays() {
        List<WrappedArray> found = new ArrayList<>();
        if (root == JsonToken.START_OBJECT && rows.holdsOnlyObjects()) {
            rows.fields.forEach((key, field) -> collect(List.of(names.getOrDefault(key, key)), field, found));
        }
        // An object with more arrays than that is a map, and its keys are data.
        return found.size() > MAX_ARRAYS ? List.of() : found;
    }

    private static void watchArrays(JsonShape shape) {
        JsonShape items = shape.items();
        if (items != null && items.isStruct()) {
            items.watchForTotals();
        } else if (shape.isStruct()) {
            shape.fields.values().forEach(JsonFile::watchArrays);
        }
    }

    private void collect(List<String> keys, JsonShape shape, List<WrappedArray> found) {
        JsonShape items = shape.items();
        if (rules.denied().test(keys.get(keys.size() - 1))) {
            // A table of its own would serve what the column may not.
            return;
        }
        if (items != null) {
            found.add(new WrappedArray(keys, items.isStruct(), table(items, items.isStruct(), Map.of(), "value")));
        } else if (shape.isStruct()) {
            shape.fields.forEach((key, field) ->
                    collect(Stream.concat(keys.stream(), Stream.of(key)).toList(), field, found));
        }
    }

    private CleanTable table(JsonShape shape, boolean spread, Map<String, String> renamed, String single) {
        List<CleanColumn> columns = spread
                ? shape.fields.entrySet().stream()
                        .map(field -> field.getValue().column(renamed.getOrDefault(field.getKey(), field.getKey())))
                        .toList()
                : List.of(shape.column(single));
        return new CleanTable(
                columns,
                "",
                Stream.concat(
                                Stream.of(encoding.warning(), shape.totalsWarning()),
                                shape.profiles(rules.denied()).map(ColumnProfile::warning))
                        .filter(warning -> !warning.isEmpty())
                        .toList());
    }

    /** A comma before a closing bracket is forgiven, unless more is wrong: then the first fault is the one to name. */
    private void check() throws IOException {
        try {
            scan(STRICT);
        } catch (JacksonException first) {
            try {
                scan(LENIENT);
            } catch (JacksonException also) {
                String place = first.getLocation() == null
                        ? "it"
                        : "line " + first.getLocation().getLineNr() + ", column "
                                + first.getLocation().getColumnNr();
                throw new IOException(
                        place + " is not valid JSON: "
                                + first.getOriginalMessage()
                                        .replaceAll(" \\((code|start marker|for |consider|from `).*?\\)(?=\\)|$|:)", "")
                                + ". Correct it there.",
                        first);
            }
        }
    }

    private void scan(JsonFactory factory) throws IOException {
        long count = 0;
        try (JsonParser in = factory.createParser(ObjectReadContext.empty(), encoding.open(file))) {
            while (in.nextToken() != null) {
                root = count++ == 0 ? in.currentToken() : JsonToken.NOT_AVAILABLE;
                in.skipChildren();
            }
        }
        if (count == 0) {
            throw new IOException("it is empty.");
        }
    }

    private void eachRow(Consumer<JsonParser> reader) throws IOException {
        try (JsonParser in = LENIENT.createParser(ObjectReadContext.empty(), encoding.open(file))) {
            if (root == JsonToken.START_ARRAY) {
                in.nextToken();
            }
            while (in.nextToken() != null && in.currentToken() != JsonToken.END_ARRAY) {
                reader.accept(in);
            }
        }
    }
}

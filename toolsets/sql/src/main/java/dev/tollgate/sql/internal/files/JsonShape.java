package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** The type of all values at one place in a JSON file. Scalars, however deep, follow the rules of a CSV column. */
final class JsonShape {
    /** An object inside a row that has more keys than this is a map. */
    private static final int MAX_FIELDS = 200;

    final String path;
    final Map<String, JsonShape> fields = new LinkedHashMap<>();
    private final Predicate<String> keptAsText;
    private final ColumnProfile scalars;
    private final int maxFields;
    private @Nullable JsonShape element;
    private boolean scalar;
    private boolean object;
    private @Nullable Boolean structured;
    private @Nullable Totals totals;
    private long copied;

    JsonShape(String path, String key, Predicate<String> keptAsText, int maxFields) {
        this.path = path;
        this.keptAsText = keptAsText;
        this.scalars = new ColumnProfile(path.isEmpty() ? key : path, keptAsText.test(key));
        this.maxFields = maxFields;
    }

    /** Takes in the value that the parser is at. */
    void see(JsonParser in, String key, boolean again) {
        JsonToken token = in.currentToken();
        if (token == JsonToken.START_OBJECT) {
            object = true;
            for (String name = in.nextName(); name != null; name = in.nextName()) {
                in.nextToken();
                JsonShape field = fields.get(name);
                if (field == null && fields.size() <= maxFields) {
                    field = new JsonShape(path.isEmpty() ? name : path + "." + name, name, keptAsText, MAX_FIELDS);
                    fields.put(name, field);
                }
                if (field == null) {
                    in.skipChildren();
                } else {
                    field.see(in, name, again);
                }
            }
        } else if (token == JsonToken.START_ARRAY) {
            JsonShape items = element == null ? new JsonShape(path, key, keptAsText, CleanTable.MAX_COLUMNS) : element;
            element = items;
            while (in.nextToken() != JsonToken.END_ARRAY) {
                items.see(in, key, again);
            }
        } else if (token != JsonToken.VALUE_NULL) {
            scalar = true;
            long line = in.currentTokenLocation().getLineNr();
            if (!again) {
                scalars.see(in.getString(), token.isNumeric(), line);
            } else if (!token.isNumeric()) {
                scalars.lookAgain(in.getString(), line);
            }
        }
    }

    /** The shape of an array's items, or null if the values here are not all arrays. */
    @Nullable
    JsonShape items() {
        return scalar || object ? null : element;
    }

    boolean holdsOnlyObjects() {
        return object && !scalar && element == null && !fields.isEmpty() && fields.size() <= maxFields;
    }

    /** Whether SQL can tell the keys apart. Known once all values were seen. */
    boolean isStruct() {
        if (structured == null) {
            structured = holdsOnlyObjects()
                    && !fields.containsKey("")
                    && fields.keySet().stream()
                                    .map(name -> name.toLowerCase(Locale.ROOT))
                                    .distinct()
                                    .count()
                            == fields.size();
        }
        return structured;
    }

    private boolean isScalar() {
        return scalar && !object && element == null;
    }

    /** The scalars here and below, but for those under a key that is left out. */
    Stream<ColumnProfile> profiles(Predicate<String> leftOut) {
        JsonShape items = items();
        if (items != null) {
            return items.profiles(leftOut);
        }
        if (isStruct() || (path.isEmpty() && holdsOnlyObjects())) {
            return fields.entrySet().stream()
                    .filter(field -> !leftOut.test(field.getKey()))
                    .flatMap(field -> field.getValue().profiles(leftOut));
        }
        return isScalar() ? Stream.of(scalars) : Stream.empty();
    }

    CleanTable.CleanColumn column(String name) {
        return new CleanTable.CleanColumn(name, type(), isScalar() ? scalars.comment() : "");
    }

    private String type() {
        JsonShape items = items();
        if (items != null) {
            return items.type() + "[]";
        }
        if (isStruct()) {
            return fields.entrySet().stream()
                    .map(field -> '"' + field.getKey().replace("\"", "\"\"") + "\" "
                            + field.getValue().type())
                    .collect(Collectors.joining(", ", "STRUCT(", ")"));
        }
        return isScalar() ? scalars.type() : object && !scalar && element == null ? "MAP(VARCHAR, JSON)" : "JSON";
    }

    /** Takes the objects here for the rows of a table, once their types are settled. */
    void watchForTotals() {
        totals = new Totals(fields.values().stream().map(field -> field.scalars).toList());
    }

    /** Known once all values were copied. */
    String totalsWarning() {
        return totals == null ? "" : totals.warning("Item");
    }

    /** Writes the value that the parser is at in the form that its type reads. */
    void copy(JsonParser in, JsonGenerator out) {
        JsonShape items = items();
        if (in.currentToken() == JsonToken.VALUE_NULL) {
            out.writeNull();
        } else if (items != null) {
            out.writeStartArray();
            while (in.nextToken() != JsonToken.END_ARRAY) {
                items.copy(in, out);
            }
            out.writeEndArray();
        } else if (isStruct()) {
            copyFields(in, out, Map.of());
        } else if (!isScalar()) {
            out.copyCurrentStructureExact(in);
        } else if (scalars.isText()) {
            out.writeString(in.getString());
        } else {
            String value = scalars.convert(in.getString(), in.currentToken().isNumeric());
            out.writeString(value.isEmpty() ? null : value);
        }
    }

    void copyFields(JsonParser in, JsonGenerator out, Map<String, String> renamed) {
        out.writeStartObject();
        Map<String, String> cells = new HashMap<>();
        for (String name = in.nextName(); name != null; name = in.nextName()) {
            in.nextToken();
            out.writeName(renamed.getOrDefault(name, name));
            JsonShape field = requireNonNull(fields.get(name), "it changed while it was read.");
            if (totals != null && field.isScalar() && in.currentToken() != JsonToken.VALUE_NULL) {
                cells.put(
                        name,
                        field.scalars.convert(in.getString(), in.currentToken().isNumeric()));
            }
            field.copy(in, out);
        }
        if (totals != null) {
            totals.see(
                    ++copied,
                    fields.keySet().stream()
                            .map(name -> cells.getOrDefault(name, ""))
                            .toArray(String[]::new));
        }
        out.writeEndObject();
    }
}

package dev.tollgate.hook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes random values that fit a published schema, knowing nothing of the types behind it. */
final class SchemaSamples {
    private static final List<String> TEXTS = List.of("", "tea", "Żabka \"1\"", "12", "a\nb");

    private final Random random;

    SchemaSamples(long seed) {
        random = new Random(seed);
    }

    Object of(Map<String, Object> schema) {
        if (schema.containsKey("anyOf")) {
            return of(Json.asObject(any(Json.asList(schema.get("anyOf")))));
        }
        if (schema.containsKey("enum")) {
            return any(Json.asList(schema.get("enum")));
        }
        return switch (Json.string(schema, "type")) {
            case "object" -> object(schema);
            case "array" ->
                (schema.containsKey("prefixItems")
                                ? Json.asList(schema.get("prefixItems"))
                                : Collections.nCopies(random.nextInt(3), schema.get("items")))
                        .stream().map(item -> of(Json.asObject(item))).toList();
            case "integer" -> (long) random.nextInt(200) - 100;
            case "number" -> BigDecimal.valueOf(random.nextInt(100_000), 2);
            case "boolean" -> random.nextBoolean();
            default -> text(schema);
        };
    }

    private String text(Map<String, Object> schema) {
        String description = Json.string(schema, "description");
        LocalDate day = LocalDate.ofEpochDay(random.nextInt(30_000));
        if (description.contains("date pattern ")) {
            return day.format(DateTimeFormatter.ofPattern(description.replaceAll(".*date pattern |\\.$", "")));
        }
        if (description.contains("A date,")) {
            return day.toString();
        }
        return Json.string(schema, "pattern").contains("[0-9]+") ? String.valueOf(random.nextInt(50)) : any(TEXTS);
    }

    private Map<String, Object> object(Map<String, Object> schema) {
        Map<String, Object> object = new LinkedHashMap<>();
        Json.asObject(schema.get("properties")).forEach((name, member) -> {
            boolean spelledOut = !Json.write(member).matches("[^\\[]*same form as elsewhere.*");
            if (Json.asList(schema.get("required")).contains(name) || (spelledOut && random.nextInt(3) > 0)) {
                object.put(name, of(Json.asObject(member)));
            }
        });
        if (schema.get("additionalProperties") instanceof Map<?, ?> others) {
            object.put(of(Json.asObject(schema.get("propertyNames"))).toString(), of(Json.asObject(others)));
        }
        return object;
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Every tool takes one value and returns it; the judge does the same with the service's own mapper alone. */
    static void assertAgree(Gate gate, Object judge) throws Exception {
        Method roundTrip = judge.getClass().getMethod("roundTrip", String.class, String.class);
        SchemaSamples samples = new SchemaSamples(13);
        for (Tool tool : gate.tools()) {
            for (int i = 0; i < 40; i++) {
                Map<String, Object> arguments = Json.asObject(samples.of(tool.inputSchema()));
                String sent = Json.write(arguments.get("value"));
                ToolResult result = gate.call(tool.name(), arguments);
                assertThat(result.isError())
                        .as("%s %s: %s", tool.name(), sent, result)
                        .isFalse();
                assertThat(result.value()).as("%s %s", tool.name(), sent).isEqualTo(Json.parse((String)
                        roundTrip.invoke(judge, tool.name(), sent)));
            }
        }
    }
}

package dev.tollgate.internal.policy;

import dev.cel.common.values.NullValue;
import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.json.Json;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns JSON values into CEL's. A number's type follows its schema, never the way that it was written. */
final class CelValues {
    private CelValues() {}

    static Object of(@Nullable Object value, Map<String, Object> schema) {
        if (value == null) {
            return NullValue.NULL_VALUE;
        }
        if (value instanceof Number number) {
            return number(
                    number instanceof BigDecimal exact ? exact : new BigDecimal(number.toString()),
                    Json.string(schema, "type").equals("number"));
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> members = new LinkedHashMap<>();
            map.forEach((key, member) -> members.put(
                    String.valueOf(key), of(member, SchemaValidator.memberSchema(schema, String.valueOf(key)))));
            return members;
        }
        if (value instanceof Collection<?> items) {
            Map<String, Object> itemSchema = Json.asObject(schema.get("items"));
            return items.stream().map(item -> of(item, itemSchema)).toList();
        }
        return value;
    }

    /** A double that rounded is nudged towards the true value, so that 10000.0000000000001 is still above 10000. */
    private static Object number(BigDecimal exact, boolean asDouble) {
        boolean whole =
                exact.stripTrailingZeros().scale() <= 0 && exact.toBigInteger().bitLength() < Long.SIZE;
        double nearest = exact.doubleValue();
        int side = Double.isInfinite(nearest) ? 0 : exact.compareTo(BigDecimal.valueOf(nearest));
        if (whole && (!asDouble || side != 0)) {
            return exact.longValue();
        }
        return side == 0 ? nearest : side > 0 ? Math.nextUp(nearest) : Math.nextDown(nearest);
    }
}

package dev.tollgate.semantic.internal.project;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column's {@code column_level_access_control}: who may use the column, by one session property.
 *
 * @param threshold a {@link String} or a {@link BigDecimal}
 */
public record ColumnControl(String name, SessionProperty property, String operator, Object threshold) {
    private static final List<String> OPERATORS = List.of(
            "EQUALS", "NOT_EQUALS", "GREATER_THAN", "LESS_THAN", "GREATER_THAN_OR_EQUALS", "LESS_THAN_OR_EQUALS");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,100}(\\.\\d{1,100})?");

    static ColumnControl read(ProjectFields fields) {
        fields.only("name required_properties operator threshold");
        List<SessionProperty> properties = SessionProperty.readAll(fields);
        if (properties.size() != 1) {
            throw fields.problem("required_properties", "a column's control needs exactly one of required_properties.");
        }
        String operator = fields.required("operator");
        if (!OPERATORS.contains(operator)) {
            throw fields.problem("operator", "operator must be one of " + String.join(", ", OPERATORS) + ".");
        }
        return new ColumnControl(fields.required("name"), properties.get(0), operator, threshold(fields));
    }

    private static Object threshold(ProjectFields fields) {
        if (!fields.isSection("threshold")) {
            return literal(fields.required("threshold"));
        }
        ProjectFields typed = fields.section("threshold").only("value data_type type");
        return typed.text("data_type", typed.text("type")).equalsIgnoreCase("STRING")
                ? typed.text("value")
                : literal(typed.required("value"));
    }

    private static Object literal(String text) {
        if (text.length() > 1 && text.startsWith("'") && text.endsWith("'")) {
            return text.substring(1, text.length() - 1);
        }
        return NUMBER.matcher(text).matches() ? new BigDecimal(text) : text;
    }

    /** @param claim the caller's value, or null to use the property's default */
    public boolean admits(@Nullable Object claim) {
        Object given = claim == null ? literal(property.fallback()) : claim;
        String text = given instanceof BigDecimal number && Math.abs(number.scale()) < 100
                ? number.toPlainString()
                : given.toString();
        if (given instanceof Map
                || given instanceof List
                || (threshold instanceof BigDecimal && !NUMBER.matcher(text).matches())) {
            return false;
        }
        int order = threshold instanceof BigDecimal number
                ? new BigDecimal(text).compareTo(number)
                : text.compareTo(threshold.toString());
        return switch (operator) {
            case "EQUALS" -> order == 0;
            case "NOT_EQUALS" -> order != 0;
            case "GREATER_THAN" -> order > 0;
            case "LESS_THAN" -> order < 0;
            case "GREATER_THAN_OR_EQUALS" -> order >= 0;
            default -> order <= 0;
        };
    }
}

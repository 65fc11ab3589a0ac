package dev.tollgate.semantic.internal.plan;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Cube;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The filters of one cube query, as conditions whose values are parameters. */
final class CubeFilters {
    private static final Map<String, String> COMPARISONS =
            Map.of("eq", "=", "neq", "<>", "gt", ">", "gte", ">=", "lt", "<", "lte", "<=");
    private static final Pattern NUMERIC = Pattern.compile(
            "u?(tiny|small|medium|big|huge)?int(eger|\\d+)?|(big)?serial|decimal|numeric|number|real|double|float\\d*");
    private static final int MAX_DIGITS = 100;

    final Map<String, Object> parameters = new HashMap<>();
    private final boolean likeNeedsText;

    CubeFilters(DatabaseAddress.Kind engine) {
        // PostgreSQL has no LIKE for an enum, a UUID or a number, nor has DuckDB for a number.
        this.likeNeedsText = switch (engine) {
            case POSTGRES, DUCKDB, DATA_FILES -> true;
            case MYSQL, SQLITE, OTHER -> false;
        };
    }

    String condition(String sql, Cube.Member member, Map<String, Object> filter) {
        String operator = Json.string(filter, "operator");
        List<String> values = Stream.concat(
                        Stream.ofNullable(filter.get("value")), Json.asList(filter.get("values")).stream())
                .map(String::valueOf)
                .toList();
        boolean list = operator.equals("in") || operator.equals("not_in");
        int wanted = operator.endsWith("null") ? 0 : 1;
        if (list ? values.isEmpty() : values.size() != wanted) {
            throw ToolException.invalidArguments("The operator " + operator + " takes "
                    + (list ? "one or more values." : wanted == 0 ? "no value." : "exactly one value."));
        }
        boolean like = operator.equals("contains") || operator.equals("starts_with");
        boolean cast = like && likeNeedsText && !Project.key(member.type()).equals("citext");
        return (cast ? "CAST(" + sql + " AS text)" : sql)
                + switch (operator) {
                    case "is_null" -> " IS NULL";
                    case "is_not_null" -> " IS NOT NULL";
                    case "in", "not_in" ->
                        values.stream()
                                .map(value -> bind(typed(value, member)))
                                .collect(Collectors.joining(", ", operator.equals("in") ? " IN (" : " NOT IN (", ")"));
                    case "contains", "starts_with" ->
                        " LIKE "
                                + bind((operator.equals("contains") ? "%" : "")
                                        + values.get(0).replaceAll("[!%_]", "!$0") + "%")
                                + " ESCAPE '!'";
                    default -> " " + COMPARISONS.get(operator) + " " + bind(typed(values.get(0), member));
                };
    }

    private String bind(Object value) {
        String name = "filter_" + (parameters.size() + 1);
        parameters.put(name, value);
        return ":" + name;
    }

    /** SQLite compares a number with a text without complaint, and wrongly, so a value takes its member's type. */
    private static Object typed(String value, Cube.Member member) {
        String type = Project.key(member.type()).replaceFirst("(?s)[ (].*", "");
        try {
            if (NUMERIC.matcher(type).matches() || (type.isEmpty() && member.role() == Cube.Role.MEASURES)) {
                return number(new BigDecimal(value));
            } else if (type.startsWith("date") || type.startsWith("timestamp")) {
                return time(value.replace(' ', 'T'));
            }
        } catch (NumberFormatException e) {
            throw mismatch(member, value, "a number of up to " + MAX_DIGITS + " digits");
        } catch (DateTimeParseException e) {
            throw mismatch(member, value, "a date like 2024-12-31, or a time like 2024-12-31T23:59:00");
        }
        if (type.startsWith("bool") && !value.matches("(?i)true|false")) {
            throw mismatch(member, value, "true or false");
        }
        return type.startsWith("bool") ? (Object) Boolean.valueOf(value) : value;
    }

    private static Object number(BigDecimal number) {
        if (number.precision() > MAX_DIGITS || Math.abs((long) number.scale()) > MAX_DIGITS) {
            throw new NumberFormatException();
        }
        try {
            return number.longValueExact();
        } catch (ArithmeticException e) {
            return number;
        }
    }

    private static Object time(String text) {
        if (!text.contains("T")) {
            return LocalDate.parse(text);
        }
        return text.matches(".*T.*[Z+-].*")
                ? OffsetDateTime.parse(text)
                        .withOffsetSameInstant(ZoneOffset.UTC)
                        .toLocalDateTime()
                : LocalDateTime.parse(text);
    }

    private static ToolException mismatch(Cube.Member member, String value, String wanted) {
        return ToolException.invalidArguments(
                "A filter on " + member.name() + " takes " + wanted + ", not \"" + Texts.cut(value, 100) + "\".");
    }
}

package dev.tollgate.sql.internal.tools;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.config.QueryConfig;
import dev.tollgate.sql.internal.config.QueryConfig.Parameter;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.statement.SqlRequest;
import java.math.BigDecimal;
import java.sql.JDBCType;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An operator's statement, whose parameters are always bound and never written into its text. */
final class NamedQuery {
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]{0,63}");

    final String name;
    final QueryConfig config;
    private final Map<String, Parameter> parameters;

    NamedQuery(String name, QueryConfig config) {
        this.name = name;
        this.config = config;
        this.parameters = requireNonNullElse(config.parameters(), Map.of());
        if (!NAME.matcher(name.replace('-', '_')).matches()) {
            throw new ConfigException(
                    "queries." + name, "\"" + name + "\" cannot name a tool. Use up to 64 letters, digits, _ and -.");
        }
        parameters.forEach((key, parameter) -> {
            String at = "queries." + name + ".parameters." + key;
            if (!NAME.matcher(key).matches()) {
                throw new ConfigException(at, "\"" + key + "\" cannot name a parameter. Use letters, digits and _.");
            }
            if (!Pattern.compile("(?<!:):" + key + "\\b").matcher(config.sql()).find()) {
                throw new ConfigException(at, "The query " + name + " never uses :" + key + ". Use it or remove it.");
            }
            try {
                convert(key, parameter.type(), Json.freeze(parameter.default_()));
            } catch (ToolException e) {
                throw new ConfigException(at + ".default", "The default of " + e.getMessage(), e);
            }
        });
    }

    Tool.Builder describe() {
        Tool.Builder tool = Tool.builder(name).description(config.description()).readOnly(!config.mayWrite());
        parameters.forEach((key, parameter) -> {
            String form = switch (parameter.type()) {
                case DATE -> " A date, as 2024-12-31.";
                case TIMESTAMP -> " A date and time without a zone, as 2024-12-31T23:59:00.";
                default -> "";
            };
            String type = form.isEmpty() ? parameter.type().name().toLowerCase(Locale.ROOT) : "string";
            String description = (requireNonNullElse(parameter.description(), "")
                            + form
                            + (parameter.default_() == null ? "" : " Default: " + parameter.default_() + "."))
                    .strip();
            if (requireNonNullElse(parameter.required(), parameter.default_() == null)) {
                tool.argument(key, type, description);
            } else {
                tool.optionalArgument(key, type, description);
            }
        });
        return tool;
    }

    SqlRequest read(Database database) {
        return database.read(config.sql(), parameters.keySet());
    }

    /** What to bind for each parameter; for a NULL, its type. */
    Map<String, Object> values(Map<String, Object> arguments) {
        Map<String, Object> values = new HashMap<>();
        parameters.forEach((key, parameter) -> {
            Object given = arguments.get(key);
            values.put(key, convert(key, parameter.type(), given == null ? Json.freeze(parameter.default_()) : given));
        });
        return values;
    }

    private static Object convert(String key, QueryConfig.Type type, @Nullable Object value) {
        String text = String.valueOf(value);
        try {
            return switch (type) {
                case STRING -> value == null ? JDBCType.VARCHAR : text;
                case INTEGER -> value == null ? JDBCType.BIGINT : narrow(new BigDecimal(text).longValueExact());
                case NUMBER -> value == null ? JDBCType.NUMERIC : new BigDecimal(text);
                case BOOLEAN -> value == null ? JDBCType.BOOLEAN : (Boolean) value;
                case DATE -> value == null ? JDBCType.DATE : LocalDate.parse(text);
                case TIMESTAMP -> value == null ? JDBCType.TIMESTAMP : LocalDateTime.parse(text.replace(' ', 'T'));
            };
        } catch (NumberFormatException | ArithmeticException | ClassCastException | DateTimeParseException e) {
            String wanted = switch (type) {
                case DATE -> "a date like 2024-12-31";
                case TIMESTAMP -> "a date and time without a zone, like 2024-12-31T23:59:00";
                case INTEGER -> "a whole number of up to 64 bits";
                default -> "a " + type.name().toLowerCase(Locale.ROOT);
            };
            throw ToolException.invalidArguments(key + " must be " + wanted + ".");
        }
    }

    /** PostgreSQL widens an integer by itself, but never narrows one, and many of its functions take 32 bits. */
    private static Object narrow(long number) {
        return number == (int) number ? (Object) (int) number : (Object) number;
    }
}

package dev.tollgate.sql.internal.engine.duckdb;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A type of DuckDB, read from its name.
 *
 * @param parts the types within a list, a struct or a map
 */
record DuckDbType(String name, List<DuckDbType> parts) {
    private static final Set<String> EXACT_NUMBERS = Set.of(
            "TINYINT",
            "SMALLINT",
            "INTEGER",
            "BIGINT",
            "HUGEINT",
            "UTINYINT",
            "USMALLINT",
            "UINTEGER",
            "UBIGINT",
            "UHUGEINT",
            "DECIMAL");
    private static final Set<String> OTHER_SCALARS =
            Set.of("BOOLEAN", "FLOAT", "DOUBLE", "VARCHAR", "ENUM", "JSON", "BLOB", "UUID", "DATE", "GEOMETRY");

    /** An array of fixed size writes these without quotes, whatever they hold. */
    private static final Set<String> UNQUOTED_IN_ARRAYS = Set.of("VARCHAR", "ENUM", "BLOB", "JSON", "GEOMETRY");

    private static final Pattern FIELD_NAME =
            Pattern.compile("^(?:\"(?:[^\"]++|\"\")*+\"|[^ (\"]+) (?!WITH TIME ZONE)");

    static DuckDbType parse(String type) {
        if (type.endsWith("]")) {
            return new DuckDbType(
                    type.endsWith("[]") ? "LIST" : "ARRAY", List.of(parse(type.substring(0, type.lastIndexOf('[')))));
        }
        int open = type.indexOf('(');
        String name = open < 0 ? type : type.substring(0, open);
        List<DuckDbType> parts = new ArrayList<>();
        if (open >= 0 && (name.equals("STRUCT") || name.equals("MAP"))) {
            for (String part : split(type.substring(open + 1, type.length() - 1))) {
                parts.add(parse(FIELD_NAME.matcher(part).replaceFirst("")));
            }
        }
        return new DuckDbType(name, parts);
    }

    static boolean isExactNumber(String name) {
        return EXACT_NUMBERS.contains(name);
    }

    /** Whether it holds what the driver's objects would change: they move timestamps, and give a geometry as bytes. */
    boolean needsText() {
        return name.startsWith("TIMESTAMP")
                || name.equals("GEOMETRY")
                || parts.stream().anyMatch(DuckDbType::needsText);
    }

    /**
     * Whether its text can be read back in only one way, as that of a UNION or a VARIANT cannot. The driver must never be
     * asked for the text of a nested INTERVAL, BIT or BIGNUM: it reads memory of the wrong type.
     */
    boolean hasClearText() {
        if (name.equals("ARRAY") && UNQUOTED_IN_ARRAYS.contains(parts.get(0).name())) {
            return false;
        }
        return parts.isEmpty()
                ? isExactNumber(name) || OTHER_SCALARS.contains(name) || name.startsWith("TIME")
                : parts.stream().allMatch(DuckDbType::hasClearText);
    }

    private static List<String> split(String list) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int depth = 0;
        char quote = 0;
        for (int i = 0; i < list.length(); i++) {
            char c = list.charAt(i);
            if (quote != 0 || c == '"' || c == '\'') {
                quote = quote == 0 ? c : quote == c ? 0 : quote;
            } else if (c == '(' || c == ')') {
                depth += c == '(' ? 1 : -1;
            } else if (c == ',' && depth == 0) {
                parts.add(list.substring(start, i).strip());
                start = i + 1;
            }
        }
        parts.add(list.substring(start).strip());
        return parts;
    }
}

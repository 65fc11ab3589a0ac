package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.catalog.TableDetails.Index;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts indexes together from their parts. */
public final class Indexes {
    private static final Pattern DEFINITION = Pattern.compile("(?is)[^(]*\\((.*?)\\)\\s*(?:WHERE\\b\\s*(.*?))?;?");

    /**
     * One column of an index.
     *
     * @param column empty for an expression that only the definition shows
     * @param definition the CREATE INDEX statement, or empty
     */
    public record Part(String index, boolean primary, boolean unique, String column, String method, String definition) {
        static Part read(ResultSet row) throws SQLException {
            return new Part(
                    row.getString(1),
                    row.getBoolean(2),
                    row.getBoolean(3),
                    JdbcRows.text(row, 4),
                    JdbcRows.text(row, 5),
                    JdbcRows.text(row, 6));
        }
    }

    private Indexes() {}

    public static List<Index> of(List<Part> parts) {
        return parts.stream()
                .collect(Collectors.groupingBy(Part::index, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(Indexes::index)
                .toList();
    }

    private static Index index(List<Part> parts) {
        Part first = parts.get(0);
        List<String> columns = parts.stream().map(Part::column).toList();
        Matcher written = DEFINITION.matcher(first.definition());
        boolean matches = written.matches();
        boolean computed = columns.contains("");
        if (computed) {
            columns = List.of(matches ? written.group(1) : "(expression)");
        }
        return new Index(
                first.index(),
                first.primary(),
                first.unique(),
                columns,
                first.method(),
                matches && written.group(2) != null ? written.group(2) : "",
                computed && !matches ? "" : first.index() + " " + String.join(" ", columns) + " " + first.definition());
    }
}

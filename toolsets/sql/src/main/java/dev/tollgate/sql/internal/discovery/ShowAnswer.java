package dev.tollgate.sql.internal.discovery;

import static dev.tollgate.sql.internal.discovery.TableSchema.orNull;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.ShowStatement;
import dev.tollgate.sql.internal.statement.ShowStatement.Subject;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers SHOW and its like from the catalog, with only what is allowed. */
public final class ShowAnswer {
    private static final Map<Subject, List<String>> COLUMNS = Map.of(
            Subject.TABLES, List.of("name", "kind", "comment"),
            Subject.DATABASES, List.of("name"),
            Subject.SCHEMAS, List.of("name"),
            Subject.COLUMNS, List.of("name", "type", "nullable", "default", "comment"),
            Subject.INDEXES, List.of("name", "unique", "columns", "method", "where"),
            Subject.FOREIGN_KEYS, List.of("columns", "references", "referenced_columns"),
            Subject.DEFINITION, List.of("name", "definition"));
    private static final Map<String, String> TYPES =
            Map.of("nullable", "boolean", "unique", "boolean", "columns", "text[]", "referenced_columns", "text[]");
    private static final String PARTIAL =
            "The definition has the columns, keys and indexes that are available. It leaves"
                    + " out checks, generated values, options and the query of a view.";

    private ShowAnswer() {}

    public static List<String> warnings(ShowStatement show) {
        return show.subject() == Subject.DEFINITION ? List.of(PARTIAL) : List.of();
    }

    /** @param tables the one that it is about, or none */
    public static void fill(
            SqlAnswer answer,
            ShowStatement show,
            List<Table> tables,
            VisibleCatalog access,
            Function<Table, TableDetails> details) {
        Iterator<List<@Nullable Object>> rows =
                (tables.isEmpty() ? listing(show, access) : about(show, access, tables.get(0), details)).iterator();
        List<String> names = COLUMNS.getOrDefault(show.subject(), List.of());
        try {
            answer.fill(
                    names,
                    names.stream().map(name -> TYPES.getOrDefault(name, "text")).toList(),
                    () -> rows.hasNext() ? rows.next() : null);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Stream<List<@Nullable Object>> listing(ShowStatement show, VisibleCatalog access) {
        SqlCatalog catalog = access.catalog();
        List<Table> tables = TableList.tables(access);
        if (show.subject() == Subject.TABLES) {
            return tables.stream()
                    .filter(table -> show.matches(table.name())
                            && (show.schema().isEmpty()
                                    || show.schema().equals(catalog.dialect().key(table.schema(), true))))
                    .map(table -> row(catalog.spell(table), table.kind(), orNull(table.comment())));
        }
        Stream<String> names =
                show.subject() == Subject.DATABASES && !catalog.dialect().has(Feature.SCHEMAS_ARE_DATABASES)
                        ? Stream.of(catalog.database())
                        : tables.stream().map(Table::schema).distinct().sorted();
        return names.filter(show::matches).map(name -> row(name));
    }

    private static Stream<List<@Nullable Object>> about(
            ShowStatement show, VisibleCatalog access, Table table, Function<Table, TableDetails> details) {
        if (show.subject() == Subject.COLUMNS) {
            return access.columns(table).stream()
                    .filter(column -> show.matches(column.name()))
                    .map(column -> row(
                            column.name(),
                            column.type(),
                            column.nullable(),
                            column.defaultValue(),
                            orNull(column.comment())));
        }
        TableSchema schema = new TableSchema(access, table, details.apply(table));
        return switch (show.subject()) {
            case INDEXES ->
                schema.indexes().stream()
                        .filter(index -> show.matches(index.name()))
                        .map(index -> row(
                                index.name(),
                                index.unique(),
                                index.columns(),
                                orNull(index.method()),
                                orNull(index.where())));
            case FOREIGN_KEYS ->
                schema.foreignKeys().stream()
                        .map(key -> row(key.columns(), access.catalog().spell(key.target()), key.targetColumns()));
            default -> Stream.of(row(access.catalog().spell(table), schema.definition()));
        };
    }

    private static List<@Nullable Object> row(@Nullable Object... values) {
        return Arrays.asList(values);
    }
}

package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out a {@link WriteHint}. A wrong window costs time, but lets nothing pass. */
final class WriteHints {
    private static final int MOST_LISTED = 5000;

    private final BoundStatement statement;
    private final SqlText sql;
    private final CallerFilters filters;
    private final SafeConditions safe;

    WriteHints(BoundStatement statement, CallerFilters filters, SafeConditions safe) {
        this.statement = statement;
        this.sql = statement.sql();
        this.filters = filters;
        this.safe = safe;
    }

    WriteHint of(SqlWrite write, TableReference target, Table table) {
        List<Table.Column> columns = filters.catalog().columns(table);
        List<SqlToken> assigned = write.assignments().stream()
                .flatMap(assignment -> assignment.columns().stream())
                .flatMap(name -> sql.name(name.first(), name.last()).stream())
                .filter(token -> !sql.dialect().key(token).equals(target.label()) || isColumn(token, columns))
                .toList();
        // Such a name may be another one for the key.
        boolean unknown = assigned.stream().anyMatch(token -> !isColumn(token, columns));
        Set<String> generated = columns.stream()
                .filter(column -> column.marks().contains(Table.Mark.GENERATED)
                        && !column.marks().contains(Table.Mark.AUTO_INCREMENT))
                .map(Table.Column::name)
                .collect(Collectors.toSet());
        Predicate<String> mayAssign = column -> !assigned.isEmpty()
                && (unknown || generated.contains(column) || ColumnNames.mentions(assigned, column));
        if (write instanceof SqlWrite.Change change) {
            boolean filtered = filters.filters(table);
            return new WriteHint(
                    filtered ? String.join(" AND ", safe.on(target, mayAssign.negate())) : "",
                    Optional.empty(),
                    change.deletes() || change.resolution() == SqlWrite.Resolution.REPLACE,
                    mayAssign,
                    filtered && filters.mentioned(table, table).stream().noneMatch(mayAssign));
        } else if (write instanceof SqlWrite.Insert insert) {
            return ofInsert(insert, table, mayAssign);
        }
        return WriteHint.NONE;
    }

    private WriteHint ofInsert(SqlWrite.Insert insert, Table table, Predicate<String> mayAssign) {
        boolean replaces = insert.resolution() == SqlWrite.Resolution.REPLACE;
        if (!filters.filters(table)) {
            return new WriteHint("", Optional.empty(), replaces, mayAssign, false);
        }
        Map<String, String> given = givenColumns(insert, table);
        List<Table.Column> columns = filters.catalog().columns(table);
        List<String> windows = new ArrayList<>();
        Optional<String> rising = Optional.empty();
        boolean everyKeyIsKnown = true;
        for (Table.Key key : filters.ruled().keys(table)) {
            if (key.kind() == Table.Key.Kind.FOREIGN) {
                continue;
            }
            List<String> parts = key.columns().stream()
                    .flatMap(column -> Stream.ofNullable(given.get(column)))
                    .toList();
            if (parts.size() == key.columns().size()) {
                windows.add("(" + String.join(" AND ", parts) + ")");
            } else if (key.kind() == Table.Key.Kind.PRIMARY
                    && key.columns().size() == 1
                    && isLeftToTheEngine(insert, key.columns().get(0), columns)) {
                rising = Optional.of(key.columns().get(0));
            } else {
                everyKeyIsKnown = false;
            }
        }
        if (!insert.assignments().isEmpty() && (!everyKeyIsKnown || windows.isEmpty())) {
            return new WriteHint("", Optional.empty(), replaces, mayAssign, false);
        }
        if (windows.isEmpty() && rising.isEmpty()) {
            // A trigger is unlikely to change a number, and one that refers to another table often has an index.
            String numbers = columns.stream()
                    .filter(column -> ValueKind.of(column) == ValueKind.WHOLE)
                    .flatMap(column -> Stream.ofNullable(given.get(column.name())))
                    .collect(Collectors.joining(" AND "));
            return new WriteHint(numbers, Optional.empty(), replaces, mayAssign, false);
        }
        return new WriteHint(String.join(" OR ", windows), rising, replaces, mayAssign, false);
    }

    private boolean isLeftToTheEngine(SqlWrite.Insert insert, String key, List<Table.Column> columns) {
        return !insert.columns().isEmpty()
                && insert.columns().stream().noneMatch(name -> sql.dialect().names(sql.at(name.last()), key))
                && columns.stream()
                        .anyMatch(column -> column.name().equals(key) && ValueKind.of(column) == ValueKind.WHOLE);
    }

    /** For each column that has a literal in every row, the condition that lists them. */
    private Map<String, String> givenColumns(SqlWrite.Insert insert, Table table) {
        Map<String, String> given = new HashMap<>();
        if (!(insert.rows() instanceof SqlWrite.Rows.Listed listed)
                || listed.rows().size() > MOST_LISTED) {
            return given;
        }
        List<Table.Column> columns = statement.access().columns(table);
        for (Table.Column column : columns) {
            int place = insert.columns().isEmpty()
                    ? columns.indexOf(column)
                    : IntStream.range(0, insert.columns().size())
                            .filter(i -> sql.dialect()
                                    .names(sql.at(insert.columns().get(i).last()), column.name()))
                            .findFirst()
                            .orElse(-1);
            List<String> literals = listed.rows().stream()
                    .filter(row -> place >= 0
                            && place < row.size()
                            && safe.fits(row.get(place).expression(), column))
                    .map(row -> row.get(place).expression().range().text(sql))
                    .filter(literal -> !literal.equalsIgnoreCase("null"))
                    .toList();
            if (literals.size() == listed.rows().size()) {
                given.put(
                        column.name(),
                        sql.dialect().quote(column.name()) + " IN (" + String.join(", ", new LinkedHashSet<>(literals))
                                + ")");
            }
        }
        return given;
    }

    private boolean isColumn(SqlToken token, List<Table.Column> columns) {
        return columns.stream().anyMatch(column -> sql.dialect().names(token, column.name()));
    }
}

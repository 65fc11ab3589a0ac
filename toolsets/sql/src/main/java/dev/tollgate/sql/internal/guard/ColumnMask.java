package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlOutline.Use;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.TableClause;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Keeps denied columns out of reach. A table that has some is replaced by a subquery of its other columns, so that
 * the engine itself cannot find them, whether by {@code *}, as part of a row, by position or in a natural join. Where
 * only the table itself will do, {@link ColumnUse} decides.
 */
final class ColumnMask {
    private ColumnMask() {}

    static List<Edit> edits(VisibleCatalog access, SqlText sql, SqlOutline outline, Map<Reference, Table> tables) {
        List<Edit> edits = new ArrayList<>();
        Set<Table> replaced = new HashSet<>();
        replace(access, sql, outline, tables, edits, replaced);
        if (!replaced.isEmpty()) {
            dropSchemas(access, sql, tables.keySet(), replaced, edits);
        }
        return edits;
    }

    /** Adds to the edits, and to the tables that they replace. */
    static void replace(
            VisibleCatalog access,
            SqlText sql,
            SqlOutline outline,
            Map<Reference, Table> tables,
            List<Edit> edits,
            Set<Table> replaced) {
        tables.forEach((reference, table) -> {
            if (!access.isMasked(table)) {
                return;
            }
            ColumnUse use = new ColumnUse(access, sql, outline, reference, table);
            if (reference.use() != Use.READ) {
                use.requireNamedWrite(Set.of());
                return;
            }
            refuseByName(access, sql, table, tables.values());
            boolean needed = use.needsTheTable();
            Optional<List<Edit>> inPlace = needed ? use.spellOut() : Optional.empty();
            if (inPlace.isPresent()) {
                edits.addAll(inPlace.get());
                return;
            }
            replaced.add(table);
            edits.addAll(new TableClause(sql, reference)
                    .narrowedTo(
                            visiblePart(access, table, sql.tokens(), "t"),
                            access.catalog().qualify(table)));
            if (needed) {
                KeyGrouping.of(access, sql, reference, table)
                        .flatMap(KeyGrouping::widened)
                        .ifPresent(edits::add);
            }
        });
    }

    /** {@code schema.table.column} no longer finds a table that became a subquery. */
    static void dropSchemas(
            VisibleCatalog access, SqlText sql, Set<Reference> references, Set<Table> replaced, List<Edit> edits) {
        for (int i = 0; i + 4 < sql.size(); i++) {
            int first = i;
            if (!sql.at(i + 3).is(".") || !sql.at(i).isName() || sql.at(i - 1).is(".")) {
                continue;
            }
            int end = sql.endOfName(i);
            int table = sql.at(end + 1).is(".") ? end : end - 2;
            if (table > i
                    && references.stream().noneMatch(reference -> reference.first() == first)
                    && edits.stream().noneMatch(edit -> edit.first() <= first && first <= edit.last())
                    && access.catalog()
                            .resolve(sql.name(i, table))
                            .filter(replaced::contains)
                            .isPresent()) {
                edits.add(new Edit(i, table - 1, " "));
            }
        }
    }

    /** The columns of a query in the table's place. One that {@code *} leaves out is there only if a token names it. */
    static List<Table.Column> offered(VisibleCatalog access, Table table, List<SqlToken> tokens) {
        List<Table.Column> columns = access.columns(table).stream()
                .filter(column ->
                        !column.marks().contains(Table.Mark.INVISIBLE) || ColumnUse.mentions(tokens, column.name()))
                .toList();
        if (columns.isEmpty()) {
            throw new ToolException(ErrorCode.DENIED, "No column of \"" + table.name() + "\" is available.");
        }
        return columns;
    }

    /** Qualified, so that a column that was dropped meanwhile is not sought in an outer query. */
    static String visiblePart(VisibleCatalog access, Table table, List<SqlToken> tokens, String label) {
        SqlDialect dialect = access.catalog().dialect();
        return offered(access, table, tokens).stream()
                .map(column -> label + "." + dialect.quote(column.name()))
                .collect(Collectors.joining(", "));
    }

    /** This only gives a better message than the engine would, so it yields to any other meaning. */
    private static void refuseByName(VisibleCatalog access, SqlText sql, Table table, Collection<Table> others) {
        for (Table.Column column : access.deniedColumns(table)) {
            String name = column.name();
            boolean named = false;
            boolean otherMeaning = false;
            for (int i = 0; i < sql.size(); i++) {
                if (sql.at(i).isName() && sql.at(i).text().equalsIgnoreCase(name)) {
                    named = true;
                    otherMeaning |= !ColumnUse.mayBeColumn(sql, i)
                            || (sql.at(i + 1).is("as") && sql.at(i + 2).is("("));
                }
            }
            if (named
                    && !otherMeaning
                    && others.stream()
                            .noneMatch(other -> other.name().equalsIgnoreCase(name)
                                    || access.columns(other).stream()
                                            .anyMatch(own -> own.name().equalsIgnoreCase(name)))) {
                throw unavailable(name, table);
            }
        }
    }

    static ToolException unavailable(String column, Table table) {
        return new ToolException(
                ErrorCode.DENIED,
                "Column \"" + column + "\" of \"" + table.name() + "\" is not available. Leave it out.");
    }
}

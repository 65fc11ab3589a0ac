package dev.tollgate.sql.internal.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.Dialect;
import dev.tollgate.sql.internal.syntax.Outline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Keeps denied columns out of reach. A table that has some is replaced by a subquery of its other columns, so that
 * the engine itself cannot find them, whether by {@code *}, as part of a row, by position or in a natural join.
 */
final class ColumnMask {
    private static final Set<String> ROW_NAMES = Set.of("excluded", "old", "new");
    private static final Set<String> IMPLICIT = Set.of("natural", "columns", "rowid", "_rowid", "_rowid_", "oid", "#");

    private ColumnMask() {}

    static List<Edit> edits(Access access, SqlText sql, Map<Reference, Table> tables) {
        List<Edit> edits = new ArrayList<>();
        Set<Table> replaced = new HashSet<>();
        tables.forEach((reference, table) -> {
            if (!access.isMasked(table)) {
                return;
            }
            refuseByName(access, sql, table, reference.written() ? List.of() : tables.values());
            if (reference.written()) {
                checkTarget(access, sql, reference, table, tables.keySet());
            } else {
                edits.add(reference.replacedBy(visiblePart(access, table), sql));
                replaced.add(table);
            }
        });
        // schema.table.column no longer finds a table that became a subquery.
        for (int i = 0; !replaced.isEmpty() && i + 4 < sql.size(); i++) {
            int first = i;
            if (sql.at(i).isName()
                    && !sql.at(i - 1).is(".")
                    && sql.at(i + 1).is(".")
                    && sql.at(i + 3).is(".")
                    && tables.keySet().stream().noneMatch(reference -> reference.first() == first)
                    && access.catalog()
                            .resolve(sql.name(i, i + 2))
                            .filter(replaced::contains)
                            .isPresent()) {
                edits.add(new Edit(i, i + 1, " "));
            }
        }
        return edits;
    }

    private static String visiblePart(Access access, Table table) {
        List<Table.Column> columns = access.columns(table);
        if (columns.isEmpty()) {
            throw new ToolException(ErrorCode.DENIED, "No column of \"" + table.name() + "\" is available.");
        }
        Dialect dialect = access.catalog().dialect();
        // Qualified, so that a column that was dropped meanwhile is not sought in an outer query.
        return columns.stream()
                        .map(column -> "t." + dialect.quote(column.name()))
                        .collect(Collectors.joining(", ", "SELECT ", " FROM "))
                + access.catalog().qualify(table) + " t";
    }

    /** For a read this only gives a better message than the engine would, so it yields to any other meaning. */
    private static void refuseByName(Access access, SqlText sql, Table table, Collection<Table> others) {
        for (Table.Column column : access.catalog().columns(table)) {
            String name = column.name();
            if (!access.denies(table, name)) {
                continue;
            }
            boolean named = false;
            boolean otherMeaning = others.stream()
                    .anyMatch(other -> other.name().equalsIgnoreCase(name)
                            || access.columns(other).stream()
                                    .anyMatch(own -> own.name().equalsIgnoreCase(name)));
            for (int i = 0; i < sql.size(); i++) {
                if (others.isEmpty()
                        ? couldName(sql.at(i), name)
                        : sql.at(i).isName() && sql.at(i).text().equalsIgnoreCase(name)) {
                    named = true;
                    otherMeaning |= !others.isEmpty()
                            && (sql.at(i - 1).is("as")
                                    || sql.at(i + 1).is("(")
                                    || (sql.at(i + 1).is("as") && sql.at(i + 2).is("("))
                                    || sql.at(i + 1).is("."));
                }
            }
            if (named && !otherMeaning) {
                throw new ToolException(
                        ErrorCode.DENIED,
                        "Column \"" + name + "\" of \"" + table.name() + "\" is not available. Leave it out.");
            }
        }
    }

    /** SQLite takes a string for a name, MySQL ignores accents in one, and PostgreSQL cuts a long one short. */
    private static boolean couldName(Token token, String column) {
        String text = token.kind() == Token.Kind.STRING
                ? token.text().substring(1, token.text().length() - 1)
                : token.text();
        String wanted = plain(column);
        return plain(text).equals(wanted)
                || (column.getBytes(UTF_8).length >= 60 && plain(text).startsWith(wanted));
    }

    private static String plain(String name) {
        return java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
    }

    /** The target of a write cannot become a subquery, so the statement must name each column that it uses. */
    private static void checkTarget(
            Access access, SqlText sql, Reference target, Table table, Set<Reference> references) {
        Set<String> visible = access.columns(table).stream()
                .map(column -> Dialect.lower(column.name()))
                .collect(Collectors.toSet());
        int next = target.last()
                + (sql.at(target.last() + 1).is("as") ? 2 : target.alias().isEmpty() ? 0 : 1)
                + 1;
        boolean implicit = sql.at(target.first() - 1).is("into")
                && !sql.at(target.first() - 2).is("merge")
                && !(sql.at(next).is("(") && visible.contains(sql.at(next + 1).lowerText()));
        implicit |= target.renamesColumns() && !sql.at(target.first() - 1).is("into");
        for (int i = 0; i < sql.size(); i++) {
            Token token = sql.at(i);
            int index = i;
            if ((i > target.last() && i < next)
                    || references.stream().anyMatch(other -> other.first() <= index && index <= other.last())) {
                continue;
            }
            String name = Dialect.lower(sql.dialect().key(token.text(), true));
            Token before = sql.at(i - 1);
            boolean row = token.isName()
                    && (name.equalsIgnoreCase(table.name())
                            || name.equals(Dialect.lower(sql.dialect().key(target.alias(), true)))
                            || ROW_NAMES.contains(name));
            implicit |= row
                    && !(sql.at(i + 1).is(".")
                            && sql.at(i + 2).isName()
                            && visible.contains(sql.at(i + 2).lowerText()))
                    && !(visible.contains(name) && !sql.at(i + 1).is("."));
            implicit |= token.kind() != Token.Kind.STRING && IMPLICIT.contains(name) && !visible.contains(name);
            implicit |= token.is("*")
                    && (before.is("returning")
                            || before.is(",")
                            || before.is("set")
                            || before.is("insert")
                            || (before.is("(") && !sql.at(i - 2).is("count")));
            implicit |=
                    token.is("insert") && before.is("then") && !sql.at(i + 1).is("(");
            implicit |= token.is("with") && before.is("returning");
        }
        if (implicit) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Some columns of \"" + table.name() + "\" are not available, so a write to it must name each"
                            + " column that it uses: no *, whole rows, row ids or natural joins.");
        }
    }
}

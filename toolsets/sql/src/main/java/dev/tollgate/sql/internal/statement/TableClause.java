package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The words around a table's name that only a table takes, such as ONLY, a sample or an index hint. */
public final class TableClause {
    private static final Set<String> HINTS = Set.of("use", "force", "ignore");

    private final SqlText sql;
    private final TableReference table;
    /** Where the name starts and ends with its ONLY, brackets, star or partitions. */
    private final int first;

    private final int last;

    public TableClause(SqlText sql, TableReference table) {
        this.sql = sql;
        this.table = table;
        boolean marks = sql.dialect().has(Feature.INHERITANCE_MARKS);
        int before = table.first() - 1;
        if (marks && sql.at(before).is("(") && sql.at(before - 1).is("only")) {
            first = before - 1;
            last = table.last() + 1;
        } else {
            first = marks && sql.at(before).is("only") ? before : table.first();
            last = marks && sql.at(table.last() + 1).is("*") && !sql.at(before).is("in")
                    ? table.last() + 1
                    : Math.max(table.last(), endOfPartitions(sql, table.last() + 1));
        }
    }

    /** The token before the table and its ONLY. */
    public int before() {
        return first - 1;
    }

    /** The last token of the alias and its column list, or of the table if it has none. */
    public int endOfAlias() {
        if (table.alias().isEmpty() || !sql.at(last + 1).isName()) {
            return last;
        }
        int name = sql.at(last + 1).is("as") ? last + 2 : last + 1;
        return table.renamesColumns() && sql.at(name + 1).is("(") ? sql.closing(name + 1) : name;
    }

    /**
     * Edits that replace the table by a query of some of its columns, which takes over its ONLY, partitions and sample.
     *
     * @param columns a select list that calls the table {@code t}
     * @param name the table's full name
     */
    public List<Edit> narrowedTo(String columns, String name) {
        String query = "SELECT " + columns + " FROM " + withQualifiers(name) + " t";
        int alias = endOfAlias();
        int sample = sql.dialect().has(Feature.SAMPLES_NEED_A_TABLE) ? endOfSample(sql, alias + 1) : -1;
        if (sample < 0) {
            return replacedBy(query);
        }
        // The sample stays where it is, as it may hold parameters.
        String label = alias == last ? sql.source(table.last(), table.last()) : sql.source(last + 1, alias);
        return List.of(new Edit(first, alias, " (" + query + " "), new Edit(sample, sample, ")) " + label + " "));
    }

    /** A table's full name with this clause's ONLY and partitions. */
    public String withQualifiers(String name) {
        boolean partitions = sql.at(table.last() + 1).is("partition") && last > table.last();
        return (first < table.first() ? "ONLY " : "")
                + name
                + (partitions ? " " + sql.source(table.last() + 1, last) : "");
    }

    /** Edits that put a query in the place of the table, under the same name. */
    public List<Edit> replacedBy(String query) {
        SqlToken before = sql.at(first - 1);
        if (before.is("in")) {
            return List.of(new Edit(first, last, " (" + query + ") "));
        }
        if (before.is("summarize") || before.is("describe")) {
            return List.of(new Edit(first, last, " " + query));
        }
        String source =
                " (" + query + ") " + (table.alias().isEmpty() ? sql.source(table.last(), table.last()) + " " : "");
        if (before.is("table")) {
            return List.of(new Edit(first - 1, last, " SELECT * FROM" + source));
        }
        List<Edit> edits = withoutHints();
        int close = endOfHints() + 1;

        for (int open = first - 1;
                sql.dialect().has(Feature.BRACKETS_ONLY_AROUND_TABLES)
                        && sql.at(open).is("(")
                        && sql.at(close).is(")");
                open--, close++) {
            edits.add(new Edit(open, open, " "));
            edits.add(new Edit(close, close, " "));
        }
        edits.add(new Edit(first, last, source));
        return edits;
    }

    public boolean isSampled() {
        return endOfSample(sql, endOfAlias() + 1) >= 0;
    }

    /** The last token of the index hints, or of the alias if there are none. */
    public int endOfHints() {
        List<Edit> hints = withoutHints();
        return hints.isEmpty() ? endOfAlias() : hints.get(hints.size() - 1).last();
    }

    /** A hint changes no result, and one for an index on a denied column would sort the rows by it. */
    public List<Edit> withoutHints() {
        List<Edit> edits = new ArrayList<>();
        int next = endOfAlias() + 1;
        for (int end = endOfHint(sql, next); end >= 0; end = endOfHint(sql, next)) {
            edits.add(new Edit(next, end, " "));
            next = end + 1;
        }
        return edits;
    }

    /** The last token of the index hint that starts at a token, or -1. */
    public static int endOfHint(SqlText sql, int first) {
        SqlToken next = sql.at(first + 1);
        if (sql.dialect().has(Feature.INDEXED_BY)) {
            if (sql.at(first).is("indexed")
                    && next.is("by")
                    && sql.at(first + 2).isName()) {
                return first + 2;
            }
            return sql.at(first).is("not") && next.is("indexed") ? first + 1 : -1;
        }
        if (!sql.dialect().has(Feature.INDEX_HINTS)
                || !HINTS.contains(sql.at(first).word())
                || !(next.is("index") || next.is("key"))) {
            return -1;
        }
        int open = !sql.at(first + 2).is("for") ? first + 2 : sql.at(first + 3).is("join") ? first + 4 : first + 5;
        return sql.at(open).is("(") ? sql.closing(open) : -1;
    }

    /** The same for {@code PARTITION (p0)}. */
    public static int endOfPartitions(SqlText sql, int first) {
        return sql.dialect().has(Feature.PARTITION_LISTS)
                        && sql.at(first).is("partition")
                        && sql.at(first + 1).is("(")
                ? sql.closing(first + 1)
                : -1;
    }

    /** The same for {@code TABLESAMPLE SYSTEM (1) REPEATABLE (2)}. The method is checked as a call. */
    public static int endOfSample(SqlText sql, int first) {
        int open = sql.endOfName(first + 1) + 1;
        // Elsewhere the word may be an alias, with a join after it.
        boolean reserved = sql.dialect().has(Feature.RESERVED_TABLESAMPLE)
                || sql.at(open - 1).is("system")
                || sql.at(open - 1).is("bernoulli");
        if (!sql.at(first).is("tablesample") || !reserved || !sql.at(open).is("(")) {
            return -1;
        }
        int close = sql.closing(open);
        return sql.at(close + 1).is("repeatable") && sql.at(close + 2).is("(") ? sql.closing(close + 2) : close;
    }
}

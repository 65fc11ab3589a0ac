package dev.tollgate.semantic.internal.plan;

import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A call of an aggregate function, with its FILTER or WITHIN GROUP clause, by its tokens. */
record Aggregate(int first, int last) {
    private static final Set<String> FUNCTIONS = new SqlSections(Aggregate.class, "functions.sql").words("aggregates");

    static List<Aggregate> in(SqlText sql) {
        List<Aggregate> calls = new ArrayList<>();
        int next = 0;
        while (next < sql.size()) {
            int first = next++;
            if (FUNCTIONS.contains(sql.at(first).word()) && sql.at(first + 1).is("(") && !isScalar(sql, first)) {
                int last = sql.closing(first + 1);
                last = sql.at(last + 1).is("within") ? sql.closing(last + 3) : last;
                last = sql.at(last + 1).is("filter") ? sql.closing(last + 2) : last;
                if (!sql.at(last + 1).is("over")) {
                    calls.add(new Aggregate(first, last));
                    next = last + 1;
                }
            }
        }
        return calls;
    }

    /** SQLite's min and max of several values. */
    private static boolean isScalar(SqlText sql, int name) {
        boolean several = false;
        int end = sql.closing(name + 1);
        for (int i = name + 2; i < end; i = sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1) {
            several |= sql.at(i).is(",");
        }
        return several
                && (sql.at(name).is("min") || sql.at(name).is("max"))
                && sql.dialect().has(Feature.SCALAR_MIN_AND_MAX);
    }

    boolean holds(ModelName name) {
        return first < name.first() && name.last() < last;
    }
}

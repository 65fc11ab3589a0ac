package dev.tollgate.semantic.internal.plan;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A dotted name that stands where a column can, by its tokens. */
record ModelName(int first, int last, List<String> parts) {
    private static final Set<String> UNIT_FIRST = Set.of("extract", "timestampdiff", "timestampadd");

    static List<ModelName> in(SqlText sql) {
        List<ModelName> names = new ArrayList<>();
        for (int i = 0; i < sql.size(); i++) {
            if (sql.at(i).isName() && !sql.at(i - 1).is(".")) {
                int last = sql.endOfName(i);
                if (!sql.at(last + 1).is("(") && (last > i || !isSyntax(sql, i))) {
                    names.add(new ModelName(i, last, parts(sql, i, last)));
                }
            }
        }
        return names;
    }

    static List<String> parts(SqlText sql, int first, int last) {
        return sql.name(first, last).stream().map(SqlToken::text).toList();
    }

    /** Columns are often called date, year or end, which are also types, units and keywords. */
    private static boolean isSyntax(SqlText sql, int index) {
        SqlToken before = sql.at(index - 1);
        return before.is("::")
                || before.is("as")
                || before.is(")")
                || before.kind() == SqlToken.Kind.NUMBER
                || before.kind() == SqlToken.Kind.STRING
                || sql.at(index).is("end")
                || (sql.at(index).is("order") && sql.at(index + 1).is("by"))
                || (sql.at(index).is("time") && sql.at(index + 1).is("zone"))
                || (sql.at(index).is("zone") && before.is("time"))
                || (sql.at(index).is("interval") && sql.at(index + 1).kind() == SqlToken.Kind.NUMBER)
                || (sql.at(index - 2).is("interval") && before.isName())
                || sql.at(index + 1).kind() == SqlToken.Kind.STRING
                || (before.is("(") && UNIT_FIRST.contains(sql.at(index - 2).word()));
    }

    /** Reads a project's expression. MDL quotes names in double quotes even for MySQL. */
    static SqlText expression(String text, SqlDialect dialect) {
        return SqlLexer.read(text, dialect.without(Feature.DOUBLE_QUOTED_STRINGS), Set.of());
    }

    SqlText.Edit replacedBy(String text) {
        return new SqlText.Edit(first, last, text);
    }
}

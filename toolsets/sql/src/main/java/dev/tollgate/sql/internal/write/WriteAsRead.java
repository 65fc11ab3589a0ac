package dev.tollgate.sql.internal.write;

import dev.tollgate.WritePreview.Where;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.TokenSpan;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Restates one write as a read of the rows that it would change. The guard judges that read like any other. */
final class WriteAsRead {
    private static final Set<String> MODIFIERS = Set.of("low_priority", "quick", "ignore");
    private static final Set<String> QUERIES = Set.of("select", "with", "values", "table", "from", "(");

    private WriteAsRead() {}

    static WritePart of(TokenSpan write, List<SqlOutline.Reference> targets) {
        TokenSpan body = write.before("returning").skip(1);
        boolean mysql = write.sql().dialect().has(SqlDialect.Trait.MYSQL_TOKENS);
        boolean exact = true;
        while ((mysql && MODIFIERS.contains(body.firstWord()))
                || body.firstWord().equals("or")) {
            int words = body.firstWord().equals("or") ? 2 : 1;
            exact &= !body.skip(words - 1).firstWord().equals("ignore");
            body = body.skip(words);
        }
        int changed = Math.max(1, targets.size());
        switch (write.firstWord()) {
            case "update" -> {
                TokenSpan tables = body.before("set");
                TokenSpan rest = body.from("set");
                boolean joined = tables.has(",", "join", "straight_join")
                        || tables.firstWord().equals("(");
                return filtered("update", tables, rest.after("from"), rest, exact && !joined, changed);
            }
            case "delete" -> {
                TokenSpan rest = body.has("from") ? body.after("from") : body;
                TokenSpan tables = rest.before("where", "order", "limit");
                TokenSpan none = tables.skip(tables.end() - tables.start());
                if (!mysql) {
                    return filtered("delete", tables.before("using"), rest.after("using"), rest, exact, 1);
                }
                boolean listsTargets = !body.firstWord().equals("from");
                boolean joined = listsTargets || tables.has("using");
                TokenSpan sources = joined && !listsTargets ? tables.after("using") : tables;
                return filtered("delete", sources, none, rest, exact && !joined, changed);
            }
            case "merge" -> {
                return merge(body.firstWord().equals("into") ? body.skip(1) : body);
            }
            default -> {
                int afterTarget =
                        targets.isEmpty() ? body.end() : targets.get(0).last() + 1;
                return insert(new TokenSpan(write.sql(), afterTarget, body.end()), exact);
            }
        }
    }

    /** A row that matches several of the other tables' rows changes once, so those stand in an EXISTS. */
    private static WritePart filtered(
            String verb, TokenSpan tables, TokenSpan others, TokenSpan rest, boolean exact, int changesEach) {
        TokenSpan where = rest.from("where").before("order", "limit");
        String condition = others.isEmpty()
                ? where.text()
                : "WHERE EXISTS (SELECT 1 FROM "
                        + others.before("where", "order", "limit").text() + " " + where.text() + ")";
        return new WritePart(
                verb,
                where.isEmpty() ? Where.MISSING : Where.PRESENT,
                "",
                "FROM " + tables.text() + " " + condition + " "
                        + rest.from("order", "limit").text(),
                -1,
                exact,
                changesEach);
    }

    private static WritePart merge(TokenSpan body) {
        TokenSpan join = body.after("using").before("when");
        TokenSpan actions = body.from("when");
        boolean bySource = actions.after("by").has("source");
        int last = join.end();
        for (TokenSpan on = join.from("on", "using");
                !on.isEmpty();
                on = on.skip(1).from("on", "using")) {
            last = on.start();
        }
        String source = "FROM " + new TokenSpan(body.sql(), join.start(), last).text()
                + (bySource ? " FULL JOIN " : " LEFT JOIN ")
                + body.before("using").text() + " "
                + new TokenSpan(body.sql(), last, join.end()).text();
        return new WritePart("change", Where.NOT_APPLICABLE, "", source, -1, false, 1);
    }

    private static WritePart insert(TokenSpan afterTarget, boolean allStay) {
        SqlText sql = afterTarget.sql();
        int end = afterTarget.end();
        for (TokenSpan on = afterTarget.from("on");
                !on.isEmpty();
                on = on.skip(1).from("on")) {
            if (Set.of("conflict", "duplicate").contains(on.skip(1).firstWord())) {
                end = Math.min(end, on.start());
            }
        }
        TokenSpan conflict = new TokenSpan(sql, end, afterTarget.end());
        TokenSpan rows = new TokenSpan(sql, afterTarget.start(), end);
        while (!rows.isEmpty() && (rows.isAlias(rows.start()) || !startsRows(rows))) {
            rows = rows.skip(rows.firstWord().equals("(") ? sql.closing(rows.start()) - rows.start() + 1 : 1);
        }
        long listed = listedRows(rows);
        String query = rows.text();
        // In PostgreSQL, a function in a lone row of VALUES may return a set, as in a select list.
        if (listed == 1 && sql.dialect().has(SqlDialect.Trait.ROW_TYPES) && hasCall(rows.skip(2))) {
            listed = -1;
            query = "SELECT " + new TokenSpan(sql, rows.start() + 2, sql.closing(rows.start() + 1)).text();
        }
        return new WritePart(
                conflict.has("update") ? "insert or update" : "insert",
                Where.NOT_APPLICABLE,
                "",
                listed >= 0 || rows.isEmpty() ? "" : "FROM (" + query + ") AS new_rows",
                listed,
                allStay && conflict.isEmpty(),
                1);
    }

    private static boolean hasCall(TokenSpan span) {
        return IntStream.range(span.start(), span.end())
                .anyMatch(i -> span.sql().at(i).isName() && span.sql().at(i + 1).is("("));
    }

    private static boolean startsRows(TokenSpan rest) {
        return switch (rest.firstWord()) {
            case "(" -> QUERIES.contains(rest.skip(1).firstWord());
            case "value" ->
                !Set.of("system", "user")
                        .contains(rest.sql().at(rest.start() - 1).word());
            case "default", "set" -> true;
            default -> QUERIES.contains(rest.firstWord());
        };
    }

    private static long listedRows(TokenSpan rows) {
        if (rows.firstWord().equals("default") || rows.firstWord().equals("set")) {
            return 1;
        }
        if (!Set.of("values", "value").contains(rows.firstWord())
                || rows.has("union", "except", "intersect", "limit", "offset", "fetch")) {
            return -1;
        }
        long count = 1;
        for (TokenSpan rest = rows.before("as", "order"); rest.has(","); rest = rest.after(",")) {
            count++;
        }
        return count;
    }
}

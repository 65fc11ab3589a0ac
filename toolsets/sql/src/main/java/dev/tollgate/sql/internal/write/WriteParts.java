package dev.tollgate.sql.internal.write;

import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.TokenSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the writes in a statement that the guard has accepted: those of its CTEs, then its own. */
public final class WriteParts {
    private static final Set<String> WRITES = Set.of("insert", "update", "delete", "merge");

    private record Cte(String name, TokenSpan whole, TokenSpan body) {
        boolean writes() {
            return WRITES.contains(split(body).main().firstWord());
        }
    }

    private record Split(List<Cte> ctes, boolean recursive, TokenSpan main) {}

    private WriteParts() {}

    /** @param targets the references that the statement writes to */
    public static List<WritePart> of(SqlText sql, List<SqlOutline.Reference> targets) {
        Split statement = split(new TokenSpan(sql, 0, sql.size()));
        List<Cte> ctes = statement.ctes();
        List<WritePart> parts = new ArrayList<>();
        for (int i = 0; i <= ctes.size(); i++) {
            Split write = split(i < ctes.size() ? ctes.get(i).body() : statement.main());
            TokenSpan span = write.main();
            if (WRITES.contains(span.firstWord())) {
                List<SqlOutline.Reference> own = targets.stream()
                        .filter(target -> target.first() >= span.start() && target.first() < span.end())
                        .toList();
                WritePart part = WriteAsRead.of(span, own);
                List<Cte> seen = ctes.subList(0, statement.recursive() ? ctes.size() : i);
                parts.add(
                        write.ctes().isEmpty() && !needsWhatNoReadHas(span, own, seen)
                                ? part.under(withClause(seen, statement.recursive()))
                                : part.withoutSource());
            }
        }
        return parts;
    }

    /** In a read, a CTE that writes is missing, and one that has the target's name would stand in its place. */
    private static boolean needsWhatNoReadHas(TokenSpan write, List<SqlOutline.Reference> targets, List<Cte> ctes) {
        List<TokenSpan> readers = Stream.concat(
                        Stream.of(write),
                        ctes.stream().filter(cte -> !cte.writes()).map(Cte::body))
                .toList();
        return ctes.stream()
                .anyMatch(cte -> (cte.writes() && readers.stream().anyMatch(reader -> reader.mentions(cte.name())))
                        || targets.stream()
                                .anyMatch(target -> write.sql()
                                        .at(target.first())
                                        .lowerText()
                                        .equals(cte.name())));
    }

    private static String withClause(List<Cte> ctes, boolean recursive) {
        String reads = ctes.stream()
                .filter(cte -> !cte.writes())
                .map(cte -> cte.whole().text())
                .collect(Collectors.joining(", "));
        return reads.isEmpty() ? "" : (recursive ? "WITH RECURSIVE " : "WITH ") + reads + " ";
    }

    private static Split split(TokenSpan statement) {
        SqlText sql = statement.sql();
        if (!statement.firstWord().equals("with")) {
            return new Split(List.of(), false, statement);
        }
        boolean recursive = statement.skip(1).firstWord().equals("recursive");
        List<Cte> ctes = new ArrayList<>();
        TokenSpan rest = statement.skip(recursive ? 2 : 1);
        while (true) {
            int open = rest.from("as").find("(");
            int close = Math.min(sql.closing(open), statement.end());
            TokenSpan next = new TokenSpan(sql, close, statement.end()).skip(1);
            // The lists of SEARCH and CYCLE hold commas, but end in SET or USING and a name.
            while (next.firstWord().equals("search") || next.firstWord().equals("cycle")) {
                next = next.after(next.firstWord().equals("search") ? "set" : "using")
                        .skip(1);
            }
            ctes.add(new Cte(
                    sql.at(rest.start()).lowerText(),
                    new TokenSpan(sql, rest.start(), next.start()),
                    new TokenSpan(sql, Math.min(open + 1, close), close)));
            if (!next.firstWord().equals(",")) {
                return new Split(ctes, recursive, next);
            }
            rest = next.skip(1);
        }
    }
}

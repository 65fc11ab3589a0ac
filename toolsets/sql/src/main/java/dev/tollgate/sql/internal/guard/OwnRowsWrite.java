package dev.tollgate.sql.internal.guard;

import dev.tollgate.Principal;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.TableClause;
import dev.tollgate.sql.internal.syntax.TokenSpan;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a write to the caller's rows, and away from what its masks hide. A form for which that cannot be kept is refused. */
final class OwnRowsWrite {
    private static final Set<String> BEFORE_TARGET =
            Set.of("update", "from", "into", "insert", "ignore", "low_priority", "high_priority");

    private final CallerRewrite rewrite;
    private final RuledTables ruled;
    private final Principal caller;
    private final CheckedStatement statement;
    private final SqlText sql;
    private final TokenSpan main;
    private String ending = "";
    private boolean checksRows;
    private CallerBinding.@Nullable Count ownRows;

    OwnRowsWrite(CallerRewrite rewrite, RuledTables ruled, Principal caller, CheckedStatement statement) {
        this.rewrite = rewrite;
        this.ruled = ruled;
        this.caller = caller;
        this.statement = statement;
        this.sql = rewrite.sql;
        this.main = new TokenSpan(sql, statement.request().mainStart(), sql.size());
    }

    /** What follows the statement's last token. */
    String ending() {
        return ending;
    }

    boolean checksRows() {
        return checksRows;
    }

    CallerBinding.@Nullable Count ownRows() {
        return ownRows;
    }

    void confine(Reference target, Table table, SqlOutline outline) {
        TableClause clause = new TableClause(sql, target);
        boolean plain =
                statement.request().startsWrite() && statement.targets().size() == 1 && target.first() > main.start();
        TokenSpan rest = new TokenSpan(sql, target.last() + 1, sql.size());
        Collection<CallerRules.Entry> masks = ruled.masks(table, caller).values();
        if (!masks.isEmpty()) {
            new ColumnUse(ruled.denying(masks), sql, outline, target, table)
                    .requireNamedWrite(plain ? assigned(rest) : Set.of());
        }
        if (!ruled.isFiltered(table, caller)) {
            return;
        }
        String only = "This caller has only some rows of \"" + table.name() + "\", so ";
        if (ruled.views.isDerived(table)) {
            throw CallerRewrite.refusal(only + "write to the tables behind it instead.");
        }
        boolean replaces = main.before("into", "set").has("replace")
                || (!main.firstWord().equals("delete")
                        && sql.dialect().has(Trait.SQLITE_TOKENS)
                        && ruled.views.definition(table).matches("(?s).*conflict\\W.*replace.*"));
        TokenSpan after = new TokenSpan(sql, clause.endOfAlias() + 1, sql.size());
        boolean single = plain
                && !replaces
                && BEFORE_TARGET.contains(sql.at(clause.before()).word())
                && switch (main.firstWord()) {
                    // A label needs no AS, so any word may seem to open a CASE.
                    case "insert" -> sql.tokens().stream().noneMatch(token -> token.is("update"));
                    case "update" -> after.firstWord().equals("set") && !after.has("from");
                    case "delete" ->
                        after.isEmpty()
                                || Set.of("where", "order", "limit", "returning")
                                        .contains(after.firstWord());
                    default -> false;
                };
        if (!single) {
            throw CallerRewrite.refusal(
                    only + "a write to it must be one plain INSERT, UPDATE or DELETE: no MERGE, upsert, REPLACE,"
                            + " join, FROM, USING or writing CTE. Name other tables in a subquery.");
        }
        List<SqlText> filters = ruled.filters(table, caller).stream()
                .map(filter -> ruled.expression(filter, table))
                .toList();
        String label = SqlDialect.lower(ruled.label(table));
        if (filters.stream().anyMatch(filter -> ColumnUse.mentions(filter.tokens(), label))
                && (!target.alias().isEmpty() || !label.equalsIgnoreCase(table.name()))) {
            throw CallerRewrite.refusal(only + "write to it as " + ruled.label(table) + ", without an alias.");
        }
        // Only PostgreSQL checks a new row against the data as it was before the statement.
        boolean checkSeesTheWrite = main.firstWord().equals("insert")
                ? !sql.dialect().has(Trait.ROW_TYPES)
                : main.firstWord().equals("update") && sql.dialect().has(Trait.SQLITE_TOKENS);
        if (checkSeesTheWrite && filters.stream().anyMatch(filter -> reads(filter, table))) {
            throw CallerRewrite.refusal(
                    only + "it cannot add or change one, as its rows decide whose they are. Ask the operator.");
        }
        if (main.firstWord().equals("insert")
                && (sql.dialect().has(Trait.BRACES) || sql.dialect().has(Trait.NO_RETURNING))) {
            // DuckDB's RETURNING takes no parameter and no subquery. Both counts see one snapshot.
            ownRows = rewrite.countOfOwn(table);
            return;
        }
        boolean canReturn = main.firstWord().equals("insert")
                || sql.dialect().has(Trait.ROW_TYPES)
                || sql.dialect().has(Trait.SQLITE_TOKENS);
        checksRows = canReturn && !main.firstWord().equals("delete");
        if (main.firstWord().equals("update") && !canReturn) {
            Stream.concat(
                            assigned(rest).stream().map(i -> sql.at(i).text()),
                            ruled.source.generatedColumns(table).stream())
                    .filter(column -> ColumnUse.plain(column).equals("_rowid")
                            || filters.stream().anyMatch(filter -> ColumnUse.mentions(filter.tokens(), column)))
                    .findFirst()
                    .ifPresent(column -> {
                        throw CallerRewrite.refusal(
                                only + "no UPDATE may change \"" + column + "\", which decides whose a row is.");
                    });
        }
        // DuckDB runs a correlated subquery beside the filter, unless that is simple enough to be part of the scan.
        if (sql.dialect().has(Trait.BRACES)
                && !main.firstWord().equals("insert")
                && filters.stream().anyMatch(filter -> ColumnUse.mentions(filter.tokens(), "select"))
                && (rest.mentions("select") || rest.mentions("from"))) {
            throw CallerRewrite.refusal(only + "on DuckDB, a write to it can have no subquery.");
        }
        edit(target, table, main.firstWord().equals("insert") ? rest : after);
    }

    /** Whether a filter may read the table, also through a view. */
    private boolean reads(SqlText filter, Table table) {
        List<SqlToken> names = IntStream.range(0, filter.size())
                .filter(i -> !filter.at(i + 1).is("."))
                .mapToObj(filter::at)
                .toList();
        String own = ruled.access.catalog().canonical(table);
        return ruled.access.catalog().tables().stream()
                .filter(other -> other.origin() == Table.Origin.USER || other.origin() == Table.Origin.NEIGHBOUR)
                .filter(other -> ColumnUse.mentions(names, other.name()))
                .flatMap(other -> ruled.views.namesBehind(other).stream())
                .anyMatch(name -> name.equals(own) || name.equals("*"));
    }

    private void edit(Reference target, Table table, TokenSpan rest) {
        Map<Integer, String> before = new HashMap<>();
        if (!main.firstWord().equals("insert")) {
            TokenSpan where = rest.after("where").before("order", "limit", "returning");
            if (rest.has("where")) {
                // Only CASE is sure to try the agent's condition after the filter.
                List<String> safe = rewrite.safeConditions(target, table).of(where, true);
                int word = rest.find("where");
                rewrite.edits.add(new Edit(
                        word,
                        word,
                        "WHERE " + CallerRewrite.withSafe(rewrite.filter(table), safe) + " AND CASE WHEN "
                                + rewrite.filter(table) + " THEN ("));
                before.put(where.end(), ") END ");
            } else {
                before.put(rest.find("order", "limit", "returning"), " WHERE " + rewrite.filter(table) + " ");
            }
        }
        // In SQLite's UPDATE, RETURNING stands before ORDER BY and LIMIT.
        int returning = !checksRows
                ? -1
                : main.firstWord().equals("update") ? rest.find("returning", "order", "limit") : rest.find("returning");
        String check = checksRows
                ? " RETURNING CASE WHEN " + rewrite.filter(table) + " THEN 1 ELSE 0 END AS " + CallerRewrite.OURS
                        + "row"
                : "";
        for (int i = rest.start(); i < sql.size(); i++) {
            if (i == returning || before.containsKey(i)) {
                rewrite.edits.add(new Edit(
                        i,
                        i,
                        before.getOrDefault(i, "")
                                + (i != returning
                                        ? sql.source(i, i)
                                        : check + (sql.at(i).is("returning") ? ", " : " " + sql.source(i, i)))));
            }
        }
        ending = before.getOrDefault(sql.size(), "") + (returning == sql.size() ? check : "");
    }

    /** The places of the names that are only written to: an INSERT's list of columns, and the left sides of a SET. */
    private Set<Integer> assigned(TokenSpan rest) {
        Set<Integer> places = new HashSet<>();
        if (main.firstWord().equals("insert") && rest.firstWord().equals("(")) {
            int close = sql.closing(rest.start());
            boolean names = IntStream.range(rest.start() + 1, close)
                    .allMatch(i -> (i - rest.start()) % 2 == 1
                            ? sql.at(i).isName()
                            : sql.at(i).is(","));
            IntStream.range(rest.start() + 1, names ? close : 0).forEach(places::add);
        } else if (main.firstWord().equals("update")) {
            for (TokenSpan item = rest.after("set").before("where", "from", "returning", "order");
                    !item.isEmpty();
                    item = item.after(",")) {
                for (int i = item.start();
                        i < item.end()
                                && (sql.at(i).isName()
                                        || Set.of("(", ")", ",", ".")
                                                .contains(sql.at(i).word()));
                        i++) {
                    places.add(i);
                }
            }
        }
        return places;
    }
}

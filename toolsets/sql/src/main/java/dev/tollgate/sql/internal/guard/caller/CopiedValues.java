package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Makes the values of a write compute on copies of its target's texts, where an engine would otherwise try a function on
 * those of other callers too. See {@link FilterRules#valueCopy}. A subquery gets copies from the engine.
 */
final class CopiedValues {
    private final SqlText sql;
    private final TableReference target;
    private final List<String> columns;

    CopiedValues(BoundStatement statement, TableReference target, Table table) {
        this.sql = statement.sql();
        this.target = target;
        this.columns = statement.access().columns(table).stream()
                .filter(column -> ValueKind.of(column) == ValueKind.TEXT || ValueKind.of(column) == ValueKind.OTHER)
                .map(Table.Column::name)
                .toList();
    }

    /** @throws ToolException if a text is used in a way that cannot take a copy */
    void rewrite(SqlWrite write, UnaryOperator<String> copy, TextEdits edits) {
        Optional<SqlWrite.Conflict> conflict =
                write instanceof SqlWrite.Insert insert ? insert.conflict() : Optional.empty();
        Stream.concat(
                        write.assignments().stream().flatMap(assignment -> assignment.values().stream()),
                        conflict.flatMap(SqlWrite.Conflict::where).flatMap(SqlWrite.Where::condition).stream())
                .forEach(clause -> rewrite(
                        clause, conflict.map(SqlWrite.Conflict::incoming).orElse(""), copy, edits));
    }

    private void rewrite(SqlWrite.Clause clause, String incoming, UnaryOperator<String> copy, TextEdits edits) {
        BitSet covered = new BitSet();
        for (SqlExpression part : clause.expression().all()) {
            TokenRange range = part.range();
            if (part instanceof SqlExpression.Name || part instanceof SqlExpression.Subquery) {
                range.tokens().forEach(covered::set);
            }
            if (part instanceof SqlExpression.Name name
                    && !(name.isQualified()
                            && sql.dialect().key(sql.at(name.first())).equals(incoming))
                    && range.tokens().anyMatch(this::mayHoldText)) {
                edits.add(new Edit(name.first(), name.last(), " " + copy.apply(range.text(sql)) + " "));
            }
        }
        clause.range()
                .tokens()
                .filter(i -> !covered.get(i) && mayHoldText(i))
                .findFirst()
                .ifPresent(i -> {
                    throw CallerRewrite.refusal("This caller has only some rows of the table, so a write cannot use \""
                            + sql.at(i).text() + "\" in this way. Call a function as f(x), rather than x.f().");
                });
    }

    /** A column, or the whole row. */
    private boolean mayHoldText(int token) {
        SqlToken name = sql.at(token);
        if (!name.isName()
                || sql.at(token + 1).is("(")
                || sql.at(token + 1).is(":=")
                || sql.at(token + 1).is("=>")
                || sql.at(token - 1).is("::")
                || sql.at(token - 1).is("as")) {
            return false;
        }
        boolean row = sql.dialect().key(name).equals(target.label())
                && (!sql.at(token + 1).is(".")
                        || !sql.at(token + 2).isName()
                        || sql.at(token + 3).is("("));
        return row || columns.stream().anyMatch(column -> ColumnNames.mayMean(name.text(), column));
    }
}

package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Keeps a mask from being stored in its value's place by a save, which sets several columns and may write back what it
 * read. A value that equals the mask leaves the stored one alone. Any other is stored only where the comparison is
 * exact. Elsewhere it might be the mask in another form, so the statement fails.
 */
final class MaskedSave {
    private static final Pattern NO_VALUE = Pattern.compile("(?i)[*#•xX?_ -]+|\\W*(hidden|masked|redacted|secret)\\W*");

    private final SqlWrite write;
    private final MaskedTarget target;
    private final SqlText sql;
    private final FilterRules engine;
    private final TextEdits edits;
    private final Set<String> kept = new LinkedHashSet<>();
    private final Set<String> guarded = new LinkedHashSet<>();
    private final Set<String> unchangeable = new LinkedHashSet<>();

    MaskedSave(SqlWrite write, MaskedTarget target, TextEdits edits) {
        this.write = write;
        this.target = target;
        this.sql = target.statement().sql();
        this.engine = target.ruled().filterRules();
        this.edits = edits;
    }

    /** @throws ToolException if a value cannot be compared with its mask */
    void rewrite() {
        List<SqlExpression.Name> names = write.assignedNames();
        if (names.size() < 2) {
            return;
        }
        for (SqlWrite.Assignment assignment : write.assignments()) {
            for (int i = 0; i < assignment.columns().size(); i++) {
                SqlExpression.Name name = assignment.columns().get(i);
                Table.Column column = target.column(name).orElse(null);
                if (column == null) {
                    continue;
                } else if (assignment.values().size() != assignment.columns().size()) {
                    throw CallerRewrite.refusal(
                            "A masked column cannot be set from a subquery of several columns. Give it a value of its own.");
                }
                SqlWrite.Clause value = assignment.values().get(i);
                if (!(value.expression() instanceof SqlExpression.Default)) {
                    requireUnchangedInputs(column, names.subList(0, names.indexOf(name)));
                    compare(column, value);
                }
            }
        }
    }

    List<String> warnings() {
        return kept.stream()
                .map(column -> "\"" + column + "\" is masked. Where its new value is just what the mask shows, the"
                        + " stored value was kept. To store that value, set this column alone.")
                .toList();
    }

    /** The columns on whose change the statement fails. */
    Set<String> unchangeable() {
        return unchangeable;
    }

    /** Those, and the columns on some of whose values it fails. */
    Set<String> guarded() {
        return guarded;
    }

    private void requireUnchangedInputs(Table.Column column, List<SqlExpression.Name> earlier) {
        for (SqlExpression.Name name : earlier) {
            String other = sql.at(name.last()).text();
            if (engine.assignsInOrder() && target.mask(column).mentions(other)) {
                throw CallerRewrite.refusal("The mask of \"" + column.name() + "\" depends on \"" + other
                        + "\", so this database cannot tell whether it was written back. Set \"" + column.name()
                        + "\" first, or leave it out.");
            }
        }
    }

    private void compare(Table.Column column, SqlWrite.Clause value) {
        RuleSql mask = target.mask(column);
        String qualifier = OwnRowsWrite.qualifier(target.statement(), target.reference(), target.table());
        String written = "(" + edits.text(value.range()) + ")";
        String same = mask.isNull()
                ? written + " IS NULL"
                : engine.storesAlike(target.shown(column, qualifier), mask.type(), written, column);
        String differs = "CASE WHEN " + same + " THEN 0 ELSE 1 END";
        String stored = qualifier + "." + sql.dialect().quote(column.name());
        if (isTheMaskItself(value, mask)) {
            // The engine might refuse it as a value of the column's type, even in a branch that is not taken.
            edits.add(new Edit(value.range().first(), value.range().last(), " " + stored + " "));
        } else if ((mask.isNull() || fitsNoValue(mask, column) || engine.comparesExactly(column, mask.type()))
                && !mayBeAltered(column, value)) {
            FilterRules.Conversion carrier = engine.carrier(column);
            Optional<String> otherwise = engine.carriesOtherwise(written, column);
            otherwise.ifPresent(unused -> guarded.add(column.name()));
            String stores = otherwise
                    .map(test -> "CASE WHEN " + differs + " = 1 THEN 1 + " + engine.overflowUnlessZero(test) + " END")
                    .orElse(differs);
            edits.surround(
                    value.range(),
                    "CASE WHEN " + stores + " = 1 THEN " + carrier.opening(),
                    carrier.closing() + " ELSE " + carrier.of(stored) + " END");
        } else {
            // The written value must stay in the text, but no branch gives it.
            edits.surround(
                    value.range(),
                    "CASE WHEN " + engine.overflowUnlessZero(differs) + " = 1 THEN CASE WHEN (",
                    ") IS NULL THEN " + stored + " END ELSE " + stored + " END");
            unchangeable.add(column.name());
            guarded.add(column.name());
        }
        kept.add(column.name());
    }

    private boolean isTheMaskItself(SqlWrite.Clause value, RuleSql mask) {
        SqlToken token = sql.at(value.range().first());
        return value.range().first() == value.range().last()
                && token.kind() == SqlToken.Kind.STRING
                && mask.string().equals(Optional.of(token.asName().text()));
    }

    /** A mask such as {@code '***'} cannot be taken for a number, a date or a UUID. */
    private static boolean fitsNoValue(RuleSql mask, Table.Column column) {
        ValueKind kind = ValueKind.of(column);
        return (kind.isNumber() || kind == ValueKind.DATE || kind == ValueKind.TIMESTAMP || kind == ValueKind.UUID)
                && mask.string()
                        .filter(text -> NO_VALUE.matcher(text).matches())
                        .isPresent();
    }

    /** An upsert sees its new row only after the table has had its way with it. */
    private boolean mayBeAltered(Table.Column column, SqlWrite.Clause value) {
        return write instanceof SqlWrite.Insert insert
                && !(value.expression() instanceof SqlExpression.Constant)
                && (engine.altersNewValues(column, insert.resolution())
                        || target.ruled().hasTriggers(target.table()));
    }
}

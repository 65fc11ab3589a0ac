package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Routine;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.FunctionGuard;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Checks the ways in which PostgreSQL calls a function that has no brackets after it: operators, fields and casts. */
final class IndirectCalls {
    private final BoundStatement statement;
    private final SqlText sql;
    private final StatementModel.Names names;
    private final VisibleCatalog access;
    private final SqlCatalog catalog;
    private final FunctionGuard functions;

    IndirectCalls(BoundStatement statement, FunctionGuard functions) {
        this.statement = statement;
        this.sql = statement.sql();
        this.names = statement.model().names();
        this.access = statement.access();
        this.catalog = access.catalog();
        this.functions = functions;
    }

    void check() {
        for (TableReference reference : names.references()) {
            String word = sql.at(reference.first()).word();
            if (SqlGrammar.isBareFunction(word)) {
                throw ToolException.invalidArguments(
                        "PostgreSQL takes " + word + " for a function here. Put the name in double quotes.");
            }
        }
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.kind() == SqlToken.Kind.OPERATOR) {
                requireListed(
                        token.is("!=") ? "<>" : token.text(), Routine.Route.OPERATOR, "The operator " + token.text());
            } else if (token.isName() && sql.at(i - 1).is(".") && !sql.at(i + 1).is("(")) {
                checkField(i);
            }
        }
        for (int first : names.types()) {
            if (!TableArguments.castsLiteral(sql, first)) {
                checkType(sql.name(first, sql.endOfName(first)));
            }
        }
    }

    /** {@code x.f} is {@code f(x)} when x has no column f. */
    private void checkField(int index) {
        SqlToken field = sql.at(index);
        List<Routine> routines = catalog.routines(functions.clip(field.lowerText()));
        if (routines.isEmpty()
                || names.references().stream().anyMatch(table -> table.first() < index && index <= table.last())) {
            return;
        }
        String owner = functions.clip(sql.at(index - 2).lowerText());
        boolean onValue = isAfterBracket(index)
                || names.functionSources().stream().map(functions::clip).anyMatch(owner::equals);
        for (Routine routine : routines) {
            boolean callable =
                    routine.route() == Routine.Route.ROW_FIELD || (onValue && routine.route() == Routine.Route.FIELD);
            // The argument of a size function is checked only where it stands in brackets.
            if (callable
                    && (onValue || !isColumn(owner, field))
                    && (TableArguments.isSizeFunction(routine.name()) || !allows(routine))) {
                throw FunctionGuard.refusal(
                        "\"." + field.text() + "\" could call the function of that name, which is not"
                                + " allowed. If it is a column, write it without the part before the dot.");
            }
        }
    }

    private boolean allows(Routine routine) {
        try {
            functions.check(new StatementModel.FunctionName(
                    "", routine.name(), SqlGrammar.isBuiltInType(routine.name()), false));
            return true;
        } catch (ToolException refusal) {
            return false;
        }
    }

    /** Whether the chain of dots starts at a bracket, as in {@code (x).a.b}. */
    private boolean isAfterBracket(int index) {
        int first = index;
        while (sql.at(first - 1).is(".")) {
            first -= 2;
        }
        return !sql.at(first).isName();
    }

    /** Whether everything in the statement that goes by the owner's name is a table with this column. */
    private boolean isColumn(String owner, SqlToken field) {
        List<TableReference> owners = names.references().stream()
                .filter(table -> owner.equals(functions.clip(table.label())))
                .toList();
        return !owners.isEmpty()
                && names.querySources().stream().map(functions::clip).noneMatch(owner::equals)
                && owners.stream().allMatch(reference -> {
                    Table table = statement.tables().get(reference);
                    return table != null
                            && reference.binding() == Binding.TABLE
                            && !reference.renamesColumns()
                            && access.columns(table).stream()
                                    .anyMatch(column -> sql.dialect().names(field, column.name()));
                });
    }

    /** A table's row type gives away its columns, and a cast can run a function. */
    private void checkType(List<SqlToken> name) {
        SqlToken last = name.get(name.size() - 1);
        if (name.size() == 1 && SqlGrammar.isBuiltInType(last.word())) {
            return;
        }
        requireListed(functions.clip(last.lowerText()), Routine.Route.CAST, "A cast to " + last.text());
        List<SqlToken> element = new ArrayList<>(name);
        element.set(
                name.size() - 1,
                new SqlToken(last.kind(), last.start(), last.end(), last.text().replaceFirst("^_", ""), ""));
        boolean restricted = Stream.of(name, element)
                .flatMap(candidate -> catalog.resolve(candidate).stream())
                .anyMatch(table -> !access.allows(table) || access.hasDeniedColumns(table));
        // The reg types look up any object of the database by name or number.
        boolean lookup = access.hidesTables()
                && last.lowerText().matches("_?reg(class|type|proc|procedure|role|namespace|oper|operator)");
        if (restricted || lookup) {
            throw new ToolException(
                    ErrorCode.DENIED, "Type \"" + last.text() + "\" is not available. Cast to a built-in type.");
        }
    }

    private void requireListed(String spelling, Routine.Route route, String what) {
        for (Routine routine : catalog.routines(spelling)) {
            if (routine.route() == route && !functions.isListed(routine.schema(), routine.name())) {
                throw FunctionGuard.refusal(
                        what + " can call the function \"" + routine.name() + "\", which is not allowed.");
            }
        }
    }
}

package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.sql.internal.catalog.Routine;
import dev.tollgate.sql.internal.catalog.Routine.Route;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Call;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Lets through only harmless built-in functions and those that the operator listed, however they are spelt. */
public final class FunctionGuard {
    private final VisibleCatalog access;
    private final SqlCatalog catalog;
    private final BuiltIn builtIn;

    /**
     * An engine's harmless functions.
     *
     * @param inFrom those allowed as a source of rows, where the engine keeps such functions apart; else empty
     * @param unsuggested more names, which no message offers: those of extensions, and those behind operators
     * @param schemas the schemas that built-in functions are in, or {@code *} where {@code x.f()} means {@code f(x)}
     */
    public record BuiltIn(Set<String> names, Set<String> inFrom, Set<String> unsuggested, Set<String> schemas) {}

    FunctionGuard(VisibleCatalog access, BuiltIn builtIn) {
        this.access = access;
        this.catalog = access.catalog();
        this.builtIn = builtIn;
    }

    void check(SqlText sql, SqlOutline outline, Map<Reference, Table> tables) {
        outline.calls().forEach(this::checkCall);
        if (!sql.dialect().has(SqlDialect.Trait.ROW_TYPES)) {
            return;
        }
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.kind() == SqlToken.Kind.OPERATOR) {
                requireListed(token.is("!=") ? "<>" : token.text(), Route.OPERATOR, "The operator " + token.text());
            } else if (token.isName() && sql.at(i - 1).is(".") && !sql.at(i + 1).is("(")) {
                checkField(sql, i, outline, tables);
            }
        }
        for (int first : outline.types()) {
            if (!TableArguments.castsLiteral(sql, first)) {
                checkType(sql.name(first, sql.endOfName(first)));
            }
        }
    }

    private void checkCall(Call call) {
        boolean anySchema = builtIn.schemas().contains("*");
        boolean defined = false;
        boolean userDefined = false;
        boolean packaged = false;
        for (Routine routine : catalog.routines(clip(call.name()))) {
            boolean reachable = anySchema
                    || (call.schema().isEmpty()
                            ? catalog.isOnPath(routine.schema())
                            : routine.schema().equals(clip(call.schema())));
            if (!reachable || (routine.route() != Route.CALL && routine.route() != Route.EXTENSION)) {
                continue;
            }
            packaged |= routine.route() == Route.EXTENSION;
            if (isListed(routine.schema(), routine.name())) {
                defined = true;
            } else {
                userDefined |= routine.route() == Route.CALL;
            }
        }
        Set<String> harmless = call.inFrom() && !builtIn.inFrom().isEmpty() ? builtIn.inFrom() : builtIn.names();
        boolean ownSchema = call.schema().isEmpty()
                || anySchema
                || packaged
                || builtIn.schemas().contains(call.schema());
        boolean known = harmless.contains(call.name())
                || builtIn.unsuggested().contains(call.name())
                || (catalog.dialect().has(SqlDialect.Trait.ROW_TYPES) && TableArguments.isSizeFunction(call.name()));
        if (userDefined
                || !(defined || call.syntax() || (ownSchema && known) || isListed(call.schema(), call.name()))) {
            String name = (call.schema().isEmpty() ? "" : call.schema() + ".") + call.name();
            throw refusal("Function \"" + name + "\" is not allowed."
                    + (userDefined ? "" : Spelling.suggestion(call.name(), harmless)));
        }
    }

    /** PostgreSQL reads {@code x.f} as {@code f(x)} when x has no column f. */
    private void checkField(SqlText sql, int index, SqlOutline outline, Map<Reference, Table> tables) {
        SqlToken field = sql.at(index);
        List<Routine> routines = catalog.routines(clip(field.lowerText()));
        if (routines.isEmpty()
                || outline.references().stream().anyMatch(table -> table.first() < index && index <= table.last())) {
            return;
        }
        String owner = sql.at(index - 2).lowerText();
        boolean onValue = isAfterBracket(sql, index)
                || outline.functionSources().stream()
                        .anyMatch(source -> clip(source).equals(clip(owner)));
        for (Routine routine : routines) {
            boolean callable = routine.route() == Route.ROW_FIELD || (onValue && routine.route() == Route.FIELD);
            if (callable && (onValue || !isColumn(sql, owner, field, outline, tables))) {
                // The argument of a size function is checked only where it stands in brackets.
                if (TableArguments.isSizeFunction(routine.name()) || !allows(routine)) {
                    throw refusal("\"." + field.text() + "\" could call the function of that name, which is not"
                            + " allowed. If it is a column, write it without the part before the dot.");
                }
            }
        }
    }

    private boolean allows(Routine routine) {
        try {
            checkCall(new Call("", routine.name(), SqlGrammar.isBuiltInType(routine.name()), false));
            return true;
        } catch (ToolException refusal) {
            return false;
        }
    }

    /** Whether the chain of dots starts at a bracket, as in {@code (x).a.b}. */
    private static boolean isAfterBracket(SqlText sql, int index) {
        int first = index;
        while (sql.at(first - 1).is(".")) {
            first -= 2;
        }
        return !sql.at(first).isName();
    }

    /** Whether everything in the statement that goes by the owner's name is a table with this column. */
    private boolean isColumn(
            SqlText sql, String owner, SqlToken field, SqlOutline outline, Map<Reference, Table> tables) {
        String name = clip(owner);
        List<Reference> owners = outline.references().stream()
                .filter(table -> name.equals(
                        clip(table.alias().isEmpty() ? sql.at(table.last()).lowerText() : table.alias())))
                .toList();
        return !owners.isEmpty()
                && outline.querySources().stream()
                        .noneMatch(source -> clip(source).equals(name))
                && owners.stream().allMatch(reference -> {
                    Table table = tables.get(reference);
                    return table != null
                            && reference.binding() == SqlOutline.Binding.TABLE
                            && !reference.renamesColumns()
                            && access.columns(table).stream()
                                    .anyMatch(column ->
                                            column.name().equals(sql.dialect().key(field)));
                });
    }

    /** A table's row type gives away its columns, and a cast can run a function. */
    private void checkType(List<SqlToken> name) {
        SqlToken last = name.get(name.size() - 1);
        if (name.size() == 1 && SqlGrammar.isBuiltInType(last.word())) {
            return;
        }
        requireListed(clip(last.lowerText()), Route.CAST, "A cast to " + last.text());
        List<SqlToken> element = new ArrayList<>(name);
        element.set(
                name.size() - 1,
                new SqlToken(last.kind(), last.start(), last.end(), last.text().replaceFirst("^_", ""), ""));
        boolean restricted = Stream.of(name, element)
                .flatMap(candidate -> catalog.resolve(candidate).stream())
                .anyMatch(table -> !access.allows(table) || access.isMasked(table));
        // The reg types look up any object of the database by name or number.
        boolean lookup = access.rules().allowedTables() != null
                && last.lowerText().matches("_?reg(class|type|proc|procedure|role|namespace|oper|operator)");
        if (restricted || lookup) {
            throw new ToolException(
                    ErrorCode.DENIED, "Type \"" + last.text() + "\" is not available. Cast to a built-in type.");
        }
    }

    private void requireListed(String spelling, Route route, String what) {
        for (Routine routine : catalog.routines(spelling)) {
            if (routine.route() == route && !isListed(routine.schema(), routine.name())) {
                throw refusal(what + " can call the function \"" + routine.name() + "\", which is not allowed.");
            }
        }
    }

    /** A name without a schema allows only the function that a query can call without one. */
    private boolean isListed(String schema, String name) {
        boolean bare = schema.isEmpty() || catalog.isOnPath(schema);
        return access.rules().allowedFunctions().stream()
                .anyMatch(pattern -> (bare || pattern.size() == 2) && pattern.matchesEnd(schema, name));
    }

    private String clip(String name) {
        return SqlDialect.lower(catalog.dialect().key(name, true));
    }

    private static ToolException refusal(String problem) {
        return new ToolException(
                ErrorCode.DENIED, problem + " Do without it, or ask the operator to add it to allowed_functions.");
    }
}

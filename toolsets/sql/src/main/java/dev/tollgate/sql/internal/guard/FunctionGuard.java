package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.sql.internal.catalog.Routine;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.util.Set;

/** Lets through only harmless built-in functions and those that the operator listed. */
public final class FunctionGuard {
    private final VisibleCatalog access;
    private final SqlCatalog catalog;
    private final EngineRules engine;
    private final BuiltIn builtIn;

    /**
     * An engine's harmless functions.
     *
     * @param inFrom those allowed as a source of rows, where the engine keeps such functions apart; else empty
     * @param unsuggested more names, which no message offers: those of extensions, and those behind operators
     * @param schemas the schemas that built-in functions are in, or {@code *} where {@code x.f()} means {@code f(x)}
     */
    public record BuiltIn(Set<String> names, Set<String> inFrom, Set<String> unsuggested, Set<String> schemas) {
        public static BuiltIn of(SqlSections script) {
            return new BuiltIn(
                    script.words("functions"),
                    script.words("functions in from"),
                    script.words("more functions"),
                    script.words("function schemas"));
        }

        public boolean has(String name) {
            return names.contains(name) || unsuggested.contains(name);
        }
    }

    FunctionGuard(VisibleCatalog access, EngineRules engine) {
        this.access = access;
        this.catalog = access.catalog();
        this.engine = engine;
        this.builtIn = engine.functions();
    }

    /** @throws ToolException if the function is not allowed */
    public void check(StatementModel.FunctionName call) {
        boolean anySchema = builtIn.schemas().contains("*");
        boolean defined = false;
        boolean userDefined = false;
        boolean packaged = false;
        for (Routine routine : catalog.routines(clip(call.name()))) {
            boolean reachable = anySchema
                    || (call.schema().isEmpty()
                            ? catalog.isOnPath(routine.schema())
                            : routine.schema().equals(clip(call.schema())));
            if (!reachable || (routine.route() != Routine.Route.CALL && routine.route() != Routine.Route.EXTENSION)) {
                continue;
            }
            packaged |= routine.route() == Routine.Route.EXTENSION;
            if (isListed(routine.schema(), routine.name())) {
                defined = true;
            } else {
                userDefined |= routine.route() == Routine.Route.CALL;
            }
        }
        Set<String> harmless = call.inFrom() && !builtIn.inFrom().isEmpty() ? builtIn.inFrom() : builtIn.names();
        boolean ownSchema = call.schema().isEmpty()
                || anySchema
                || packaged
                || builtIn.schemas().contains(call.schema());
        boolean known = harmless.contains(call.name())
                || builtIn.unsuggested().contains(call.name())
                || engine.measuresSize(call.name());
        if (userDefined
                || !(defined || call.syntax() || (ownSchema && known) || isListed(call.schema(), call.name()))) {
            String name = (call.schema().isEmpty() ? "" : call.schema() + ".") + call.name();
            throw refusal("Function \"" + name + "\" is not allowed."
                    + (userDefined ? "" : Spelling.suggestion(call.name(), harmless)));
        }
    }

    /** A name without a schema allows only the function that a query can call without one. */
    public boolean isListed(String schema, String name) {
        return access.rules().listsFunction(schema, name, schema.isEmpty() || catalog.isOnPath(schema));
    }

    /** A name as the catalog lists routines. */
    public String clip(String name) {
        return SqlDialect.lower(catalog.dialect().key(name, true));
    }

    public static ToolException refusal(String problem) {
        return new ToolException(
                ErrorCode.DENIED, problem + " Do without it, or ask the operator to add it to allowed_functions.");
    }
}

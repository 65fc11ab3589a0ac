package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A value that config takes from the caller, in the forms of a Java service's {@code bind}. */
public record CallerValue(Object form, String what, Function<Principal, @Nullable Object> source) {
    /** A mapping is never taken for a constant, or a misspelt "claim" would silently become one. */
    @SuppressWarnings("unchecked")
    public static CallerValue of(String key, Object form) {
        Map<String, Object> members = Json.asObject(form);
        if (form instanceof Function<?, ?> function) {
            return new CallerValue(form, "a value for " + key, (Function<Principal, @Nullable Object>) function);
        } else if (!(form instanceof Map)) {
            return new CallerValue(form, "a value", caller -> form);
        } else if (members.size() == 1 && members.get("claim") instanceof String claim) {
            return new CallerValue(
                    form,
                    "the claim \"" + claim + "\"",
                    caller -> caller.claims().get(claim));
        } else if (members.equals(Map.of("principal", "name"))) {
            return new CallerValue(form, "a name", Principal::name);
        } else if (members.size() == 1 && members.get("value") != null) {
            return new CallerValue(form, "a value", caller -> members.get("value"));
        }
        throw new ConfigException(key, "Bind to a constant, {value: ...}, {claim: NAME} or {principal: name}.");
    }

    /** An empty text counts as none, since it is what a missing value often turns into. */
    Object of(Principal caller, String needer) {
        Object value = Json.freeze(source.apply(caller));
        if (value == null || value.equals("")) {
            throw new ToolException(
                    ErrorCode.DENIED, needer + " needs " + what + ", which this caller lacks. Tell the user.");
        }
        return value;
    }

    /** Where the value comes from, and what it is for a caller. A parameter's name stands for a function that Java gives. */
    String describe(String name, Principal caller) {
        Object value;
        try {
            value = source.apply(caller);
        } catch (RuntimeException lacksAClaim) {
            // A statement that needs the value fails on it, and says why.
            value = null;
        }
        return Json.write(Arrays.asList(form instanceof Function ? name : form, value));
    }
}

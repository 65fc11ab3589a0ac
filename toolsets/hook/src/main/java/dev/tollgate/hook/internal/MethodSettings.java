package dev.tollgate.hook.internal;

import dev.tollgate.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is set for one method. The maps are by parameter name. */
public final class MethodSettings {
    public @Nullable String name;
    public @Nullable String description;
    public boolean readOnly;
    public boolean idempotent;
    public @Nullable List<String> parameterNames;
    public final Map<String, String> descriptions = new HashMap<>();
    public final Map<String, Object> defaults = new HashMap<>();
    public final Map<String, Object> constants = new HashMap<>();
    public final Map<String, Function<Principal, @Nullable Object>> fromCaller = new HashMap<>();
}

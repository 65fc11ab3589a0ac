package dev.tollgate.hook.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is set for one service. */
public final class HookSettings {
    /** By name or signature, in the order of the tools. */
    final Map<String, MethodSettings> methods = new LinkedHashMap<>();

    public final List<Path> sources = new ArrayList<>();
    public @Nullable Object mapper;
    public boolean concurrent;
    public int maxItems = 1000;

    public MethodSettings method(String nameOrSignature) {
        return methods.computeIfAbsent(nameOrSignature.replace(" ", ""), unused -> new MethodSettings());
    }
}

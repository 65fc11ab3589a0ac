package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** The tools of one service object, all checked when it is made. */
public final class ServiceTools implements Toolset {
    private static final Pattern WORD_START = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})");

    private final Object service;
    private final boolean concurrent;
    private final int maxItems;
    private final ServiceMappers mappers;
    private final Runnable onClose;
    private final List<Tool> tools = new ArrayList<>();
    private final ReentrantLock turn = new ReentrantLock(true);
    private volatile @Nullable String holder;

    public ServiceTools(Object service, HookSettings settings, Runnable onClose) {
        requireMethods(settings);
        if (settings.maxItems < 1 || settings.maxItems > 1_000_000) {
            throw new ConfigException("max_items", "max_items must be from 1 to 1000000.");
        }
        this.service = service;
        this.concurrent = settings.concurrent;
        this.maxItems = settings.maxItems;
        this.onClose = onClose;
        mappers = new ServiceMappers(settings.mapper);
        Javadocs javadocs = new Javadocs(settings.sources);
        settings.methods.forEach((entry, options) -> {
            try {
                add(tool(ServiceMethod.find(service, entry), options, javadocs));
            } catch (IllegalArgumentException e) {
                throw new ConfigException(
                        "allowed_methods", entry + " cannot be a tool: " + Texts.sentence(Texts.reason(e)), e);
            }
        });
    }

    static void requireMethods(HookSettings settings) {
        if (settings.methods.isEmpty()) {
            throw new ConfigException(
                    "allowed_methods", "List at least one method. Nothing is published unless it is listed.");
        }
    }

    private void add(Tool tool) {
        if (tools.stream().anyMatch(other -> other.name().equals(tool.name()))) {
            throw new IllegalArgumentException(
                    "another method is published as \"" + tool.name() + "\". Give one a \"name\"");
        }
        tools.add(tool);
    }

    private Tool tool(ServiceMethod method, MethodSettings settings, Javadocs javadocs) {
        Lazy<List<MethodComment>> comments = new Lazy<>(() -> method.declarations().stream()
                .flatMap(declared -> javadocs.of(declared).stream())
                .toList());
        MethodParameters parameters = new MethodParameters(method, settings, comments, mappers);
        String snake =
                WORD_START.matcher(method.callable().getName()).replaceAll("_").toLowerCase(Locale.ROOT);
        String description = Optional.ofNullable(settings.description)
                .or(new Annotations(method.declarations().stream())::description)
                .or(() -> comments.get().stream()
                        .map(MethodComment::summary)
                        .filter(text -> !text.isEmpty())
                        .findFirst())
                .orElse(snake.substring(0, 1).toUpperCase(Locale.ROOT)
                        + snake.substring(1).replace('_', ' ') + ".");
        JavaType returned = method.returnType();
        LazyKind.requireRunnable(returned, new HashSet<>());
        return Tool.builder(requireNonNullElse(settings.name, snake))
                .description(description)
                .inputSchema(parameters.schema())
                .readOnly(settings.readOnly)
                .idempotent(settings.idempotent)
                .callerValues(parameters::callerValues)
                .build((arguments, context) ->
                        ServiceClassLoader.within(service.getClass().getClassLoader(), () -> {
                            Object[] values = parameters.values(arguments, context);
                            MethodResults results = new MethodResults(mappers, new LazyRunner(context, maxItems));
                            return inTurn(
                                    context.call(),
                                    () -> results.of(method.invoke(service, values, context), returned));
                        }));
    }

    /** The result is written within the turn too, since it may be a view of the object's state. */
    private ToolResult inTurn(ToolCall call, Callable<ToolResult> work) throws Exception {
        // A method that calls a sibling through the gate waits for it, and would otherwise wait for ever.
        if (concurrent
                || call.parentId().filter(parent -> parent.equals(holder)).isPresent()) {
            return work.call();
        }
        turn.lockInterruptibly();
        try {
            holder = call.id();
            return work.call();
        } finally {
            holder = null;
            turn.unlock();
        }
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return List.copyOf(tools);
    }

    @Override
    public void close() {
        onClose.run();
    }
}

package dev.tollgate.hook.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.Writer;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** Turns what one call returned into its result: run, bounded, and written as JSON. */
final class MethodResults {
    /** The gate's cap is lower as a rule; this one ends an endless value before memory does. */
    private static final int MAX_CHARACTERS = 32 << 20;

    private static final int MAX_LAZY_DEPTH = 64;

    private record Typed(@Nullable Object value, JavaType type, boolean items) {}

    private final ServiceMappers mappers;
    private final LazyRunner runner;

    /** Jackson may look at a member twice, and one lazy value may stand in two places, yet its work runs once. */
    private final IdentityHashMap<Object, String> written = new IdentityHashMap<>();

    /** What the service's work threw while it was being written, before Jackson wrapped it. */
    private @Nullable Throwable failure;

    private boolean tooLarge;
    private int depth;

    MethodResults(ServiceMappers mappers, LazyRunner runner) {
        this.mappers = mappers;
        this.runner = runner;
    }

    ToolResult of(@Nullable Object returned, JavaType declared) throws Exception {
        Typed result = resolve(returned, declared);
        Object value = result.value();
        JavaType type = result.type();
        Class<?> promised = LazyKind.of(type.getRawClass(), type.getRawClass())
                .filter(lazy -> value == null)
                .map(lazy -> lazy.content(type))
                .orElse(type)
                .getRawClass();
        if (isNothing(promised) || (value != null && isNothing(value.getClass()))) {
            return runner.noted(ToolResult.text("Done."));
        }
        if (value instanceof ToolResult || value instanceof String) {
            return ToolResult.from(value);
        }
        try {
            return runner.noted(ToolResult.json(mappers.writingFor(this, () -> write(result))));
        } catch (RuntimeException | StackOverflowError e) {
            throw failure == null ? unwritable(e) : Reflected.cause(failure);
        }
    }

    /** The JSON of a value that a mapper met inside the result. */
    String nested(Object value, JavaType declared) {
        String json = written.get(value);
        if (json == null) {
            if (++depth > MAX_LAZY_DEPTH) {
                throw new IllegalStateException("it nests without end");
            }
            json = write(resolveInside(value, declared));
            depth--;
            written.put(value, json);
        }
        return json;
    }

    private Typed resolveInside(@Nullable Object value, JavaType declared) {
        try {
            return resolve(value, declared);
        } catch (Exception e) {
            failure = e;
            throw new UndeclaredThrowableException(e);
        }
    }

    private static boolean isNothing(Class<?> type) {
        return type == void.class || type == Void.class || type.getName().equals("kotlin.Unit");
    }

    /** Runs a value until it is plain, or a list of items. */
    private Typed resolve(@Nullable Object returned, JavaType declared) throws Exception {
        Object value = returned;
        JavaType type = declared;
        while (value != null) {
            Optional<LazyKind.Match> lazy = LazyKind.of(value.getClass(), type.getRawClass());
            if (value instanceof Optional<?> optional) {
                value = optional.orElse(null);
                type = type.containedTypeOrUnknown(0);
            } else if (lazy.isPresent()) {
                value = runner.run(value, lazy.get());
                type = lazy.get().content(type);
                if (lazy.get().kind().many) {
                    return new Typed(value, type, true);
                }
                type = type.isJavaLangObject() ? ValueTypes.inferred(value) : type;
            } else if (LazyKind.isUnrunnable(value.getClass())) {
                throw new ToolException(
                        ErrorCode.TOOL_FAILED,
                        "The method's work is not done: it returned " + LazyKind.cannotRun(value.getClass())
                                + ". Tell the user.");
            } else {
                break;
            }
        }
        return new Typed(value, type, false);
    }

    private String write(Typed result) {
        Bounded text = new Bounded();
        try {
            if (result.items() && result.value() instanceof List<?> items) {
                // One at a time, so that each has its type tag however the source was declared.
                text.write("[");
                for (int i = 0; i < items.size(); i++) {
                    JavaType type =
                            result.type().isJavaLangObject() ? ValueTypes.inferred(items.get(i)) : result.type();
                    text.write((i == 0 ? "" : ",") + write(resolveInside(items.get(i), type)));
                }
                text.write("]");
            } else {
                JavaType type = ValueTypes.actual(result.value(), result.type());
                mappers.of(type).write(text, result.value(), type);
            }
            return text.content.toString();
        } catch (IOException e) {
            throw new UndeclaredThrowableException(e);
        } finally {
            tooLarge |= text.full;
        }
    }

    private ToolException unwritable(Throwable cause) {
        if (tooLarge) {
            return new ToolException(
                    ErrorCode.RESULT_TOO_LARGE,
                    "The method ran, but its result is over the limit of 32MiB. Ask for less at a time.",
                    cause);
        }
        String reason = cause instanceof RuntimeException e ? Mappers.reason(e) : "Infinite recursion";
        return new ToolException(
                ErrorCode.RESULT_WITHHELD,
                "The method ran, but its result cannot be written as JSON: "
                        + Texts.sentence(
                                reason.matches("(?s).*(nesting depth|Infinite recursion|StackOverflow).*")
                                        ? "it nests without end"
                                        : Texts.cut(reason, 400))
                        + " Tell the user.",
                cause);
    }

    private static final class Bounded extends Writer {
        final StringBuilder content = new StringBuilder();
        boolean full;

        @Override
        public void write(char[] characters, int offset, int length) throws IOException {
            full = content.length() + length > MAX_CHARACTERS;
            if (full) {
                throw new IOException("too large");
            }
            content.append(characters, offset, length);
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }
}

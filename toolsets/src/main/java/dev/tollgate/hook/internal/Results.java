package dev.tollgate.hook.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;

/** Turns what a method returned into a result: waited for, bounded, and written as JSON. */
final class Results {
    /** The gate's cap is lower as a rule; this one ends an endless value before memory does. */
    private static final int MAX_CHARACTERS = 32 << 20;

    private Results() {}

    static ToolResult of(@Nullable Object value, int maxItems) throws Exception {
        if (value instanceof CompletionStage<?> || value instanceof Future<?>) {
            return of(
                    await(
                            value instanceof Future<?> future
                                    ? future
                                    : ((CompletionStage<?>) value).toCompletableFuture()),
                    maxItems);
        }
        if (value instanceof Optional<?> optional) {
            return of(optional.orElse(null), maxItems);
        }
        if (value instanceof BaseStream<?, ?> stream) {
            try (stream) {
                return items(stream.iterator(), maxItems);
            }
        }
        if (value instanceof Iterator<?> iterator) {
            return items(iterator, maxItems);
        }
        if (value != null
                && (value.getClass().isSynthetic() || value.getClass().isAnonymousClass())
                && value instanceof Iterable<?> lazy
                && !(value instanceof Collection)) {
            return items(lazy.iterator(), maxItems);
        }
        return value instanceof ToolResult || value instanceof String ? ToolResult.from(value) : json(value);
    }

    private static @Nullable Object await(Future<?> future) throws Exception {
        try {
            return future.get();
        } catch (InterruptedException e) {
            future.cancel(true);
            throw e;
        } catch (ExecutionException e) {
            throw cause(e);
        }
    }

    /** What the service itself threw. */
    static Exception cause(Exception wrapper) {
        if (wrapper.getCause() instanceof Error error) {
            throw error;
        }
        return wrapper.getCause() instanceof Exception inner ? inner : wrapper;
    }

    private static ToolResult items(Iterator<?> source, int limit) {
        List<@Nullable Object> items = new ArrayList<>();
        while (items.size() < limit && source.hasNext()) {
            items.add(source.next());
        }
        ToolResult result = json(items);
        return source.hasNext()
                ? result.withNote(
                        "Only the first " + limit + " items are shown, and there are more. Narrow the call if you can.")
                : result;
    }

    private static ToolResult json(@Nullable Object value) {
        Bounded text = new Bounded();
        try {
            Mappers.STRICT.writeValue(text, value);
            return ToolResult.json(text.content.toString());
        } catch (JacksonException | StackOverflowError e) {
            if (text.full) {
                throw new ToolException(
                        ErrorCode.RESULT_TOO_LARGE,
                        "The method ran, but its result is over the limit of 32MiB. Ask for less at a time.",
                        e);
            }
            String reason = e instanceof JacksonException failure && !(e instanceof StreamConstraintsException)
                    ? Mappers.reason(failure)
                    : "it nests without end";
            throw new ToolException(
                    ErrorCode.RESULT_WITHHELD,
                    "The method ran, but its result cannot be written as JSON: "
                            + Texts.sentence(Texts.cut(reason, 400)) + " Tell the user.",
                    e);
        }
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

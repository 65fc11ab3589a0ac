package dev.tollgate.hook.internal;

import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the lazy values of one call, on the call's thread, and stops them when the call is cancelled. */
final class LazyRunner {
    private final ToolContext context;
    private final int maxItems;
    private boolean cut;

    LazyRunner(ToolContext context, int maxItems) {
        this.context = context;
        this.maxItems = maxItems;
    }

    /** The value, or for a kind that has many, a list of the first {@code maxItems}. */
    @Nullable
    Object run(Object lazy, LazyKind.Match match) throws Exception {
        if (context.isCancelled()) {
            throw new InterruptedException();
        }
        Class<?> face = match.face();
        Reflected source = new Reflected(lazy);
        // One more than the limit is taken, which tells a source that has ended from one that goes on.
        int wanted = maxItems + 1;
        try {
            Object outcome = switch (match.kind()) {
                case MONO, PUBLISHER, RX_VALUE, RX_COMPLETABLE, RX_OBSERVABLE -> {
                    List<@Nullable Object> items = new ItemSubscriber(wanted).collect(lazy, match, context);
                    yield match.kind().many ? items : items.isEmpty() ? null : items.get(0);
                }
                case UNI ->
                    await(source.callAs(face, "subscribeAsCompletionStage").get());
                case FUTURE -> await(lazy);
                case KOTLIN_FLOW -> Coroutines.collect(lazy, face, wanted, context);
                case KOTLIN_DEFERRED -> Coroutines.await(lazy, face, context);
                case KOTLIN_LAZY -> source.callAs(face, "getValue").value();
                case KOTLIN_SEQUENCE, ITERABLE ->
                    take((Iterator<?>) source.callAs(face, "iterator").get());
                case ITERATOR -> take(lazy instanceof Iterator<?> items ? items : ((Enumeration<?>) lazy).asIterator());
                case STREAM -> {
                    try (BaseStream<?, ?> stream = (BaseStream<?, ?>) lazy) {
                        yield takeFrom(stream);
                    }
                }
                case FUNCTION -> face.getDeclaredMethods()[0].invoke(lazy);
            };
            if (match.kind().many && outcome instanceof List<?> items && items.size() > maxItems) {
                cut = true;
                return items.subList(0, maxItems);
            }
            return outcome;
        } catch (InvocationTargetException | UndeclaredThrowableException | ExecutionException e) {
            throw Reflected.cause(e);
        }
    }

    /** Tells the model if a source was stopped early. */
    ToolResult noted(ToolResult result) {
        return cut
                ? result.withNote(
                        "Only the first " + maxItems
                                + " items are shown, and there are more. The source was stopped there. Narrow the call if you can.")
                : result;
    }

    /** A stream's iterator takes in the whole of an inner stream, so an endless flatMap would never return. */
    private List<@Nullable Object> takeFrom(BaseStream<?, ?> stream) throws InterruptedException {
        if (!(stream instanceof Stream<?> objects)) {
            return take(stream.iterator());
        }
        List<@Nullable Object> items = new ArrayList<>();
        objects.sequential()
                .takeWhile(item -> !context.isCancelled())
                .limit(maxItems + 1L)
                .forEachOrdered(items::add);
        if (context.isCancelled()) {
            throw new InterruptedException();
        }
        return items;
    }

    private List<@Nullable Object> take(Iterator<?> source) throws InterruptedException {
        List<@Nullable Object> items = new ArrayList<>();
        while (source.hasNext()) {
            if (context.isCancelled()) {
                throw new InterruptedException();
            }
            if (items.size() == maxItems) {
                cut = true;
                break;
            }
            items.add(source.next());
        }
        return items;
    }

    private static @Nullable Object await(Object pending) throws InterruptedException, ExecutionException {
        if (!(pending instanceof CompletionStage<?> stage)) {
            return get((Future<?>) pending, pending);
        }
        // A minimal stage refuses get(), and another may refuse toCompletableFuture(). None refuses this.
        CompletableFuture<@Nullable Object> copy = new CompletableFuture<>();
        stage.whenComplete((value, failure) -> {
            if (failure == null) {
                copy.complete(value);
            } else {
                copy.completeExceptionally(failure);
            }
        });
        return get(copy, pending);
    }

    private static @Nullable Object get(Future<?> future, Object origin)
            throws InterruptedException, ExecutionException {
        try {
            return future.get();
        } catch (InterruptedException e) {
            try {
                (origin instanceof Future<?> own ? own : ((CompletionStage<?>) origin).toCompletableFuture())
                        .cancel(true);
            } catch (UnsupportedOperationException cannotBeCancelled) {
                e.addSuppressed(cannotBeCancelled);
            }
            throw e;
        }
    }
}

package dev.tollgate.hook.internal;

import dev.tollgate.ToolContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One subscription to a publisher or an RxJava source, whose subscribers all have methods of the same names. */
final class ItemSubscriber {
    private final int wanted;
    private final List<@Nullable Object> items = new ArrayList<>();
    private final CompletableFuture<List<@Nullable Object>> outcome = new CompletableFuture<>();
    private final CompletableFuture<Runnable> canceller = new CompletableFuture<>();
    private final AtomicBoolean ended = new AtomicBoolean();

    ItemSubscriber(int wanted) {
        this.wanted = wanted;
    }

    List<@Nullable Object> collect(Object source, LazyKind.Match match, ToolContext context) throws Exception {
        Class<?> face = match.kind() == LazyKind.MONO
                ? Reflected.load(match.face(), "org.reactivestreams.Publisher")
                : match.face();
        Method subscribe = method(face, "subscribe");
        Class<?> subscriber = subscribe.getParameterTypes()[0];
        Class<?> subscription = method(subscriber, "onSubscribe").getParameterTypes()[0];
        // A source may emit within subscribe() and never return, so only another thread can cancel it.
        ToolContext.Registration registration = context.onCancel(this::cancel);
        try (registration) {
            subscribe.invoke(source, Reflected.implement(subscriber, (signal, arguments) -> {
                receive(signal, arguments, subscription);
                return null;
            }));
            return outcome.get();
        } finally {
            cancel();
        }
    }

    private static Method method(Class<?> face, String name) {
        return Stream.of(face.getMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private void receive(String signal, Object[] arguments, Class<?> subscription) {
        switch (signal) {
            case "onSubscribe" -> {
                Reflected handle = new Reflected(arguments[0]);
                boolean onDemand = subscription.getSimpleName().equals("Subscription");
                canceller.complete(() -> handle.callAs(subscription, onDemand ? "cancel" : "dispose"));
                if (onDemand && !ended.get()) {
                    handle.callAs(subscription, "request", (long) wanted);
                }
            }
            case "onNext" -> {
                if (add(arguments[0])) {
                    cancel();
                    finish();
                }
            }
            case "onSuccess" -> {
                add(arguments[0]);
                finish();
            }
            case "onError" -> {
                ended.set(true);
                outcome.completeExceptionally((Throwable) arguments[0]);
            }
            default -> finish();
        }
    }

    /** Returns whether that was the last that is wanted. */
    private synchronized boolean add(Object item) {
        return items.size() < wanted && items.add(item) && items.size() == wanted;
    }

    private synchronized void finish() {
        ended.set(true);
        outcome.complete(new ArrayList<>(items));
    }

    /** Takes effect as soon as there is a subscription, which may come later. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void cancel() {
        if (ended.compareAndSet(false, true)) {
            canceller.thenAccept(Runnable::run);
        }
    }
}

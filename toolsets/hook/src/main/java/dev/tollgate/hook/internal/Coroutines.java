package dev.tollgate.hook.internal;

import dev.tollgate.ToolContext;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Calls Kotlin's suspending functions, with the coroutine libraries that the service has. */
final class Coroutines {
    static final String CONTINUATION = "kotlin.coroutines.Continuation";

    /** A call that lacks only its last argument. */
    interface Suspending {
        @Nullable
        Object start(@Nullable Object continuation) throws Exception;
    }

    private Coroutines() {}

    static boolean suspends(Executable member) {
        Class<?>[] types = member.getParameterTypes();
        return types.length > 0 && types[types.length - 1].getName().equals(CONTINUATION);
    }

    /** @param beside a class of the service's loader */
    static @Nullable Object run(Class<?> beside, ToolContext context, Suspending call) throws Exception {
        Object empty = Reflected.constant(Reflected.load(beside, "kotlin.coroutines.EmptyCoroutineContext"), "INSTANCE")
                .get();
        Optional<Class<?>> builders = Reflected.find(beside, "kotlinx.coroutines.BuildersKt");
        if (builders.isEmpty()) {
            return withoutJob(beside, empty, call);
        }
        Class<?> scopes = Reflected.load(beside, "kotlinx.coroutines.CoroutineScopeKt");
        List<ToolContext.Registration> registrations = new ArrayList<>();
        Object block =
                Reflected.implement(Reflected.load(beside, "kotlin.jvm.functions.Function2"), (name, arguments) -> {
                    // runBlocking sees an interruption only while the coroutine is suspended.
                    registrations.add(
                            context.onCancel(() -> Reflected.callStatic(scopes, "cancel", arguments[0], null)));
                    try {
                        return call.start(arguments[1]);
                    } catch (InvocationTargetException e) {
                        throw Reflected.cause(e);
                    }
                });
        try {
            return Reflected.callStatic(builders.get(), "runBlocking", empty, block)
                    .value();
        } finally {
            registrations.forEach(ToolContext.Registration::close);
        }
    }

    static @Nullable Object collect(Object flow, Class<?> face, int limit, ToolContext context) throws Exception {
        Class<?> flows = Reflected.load(face, "kotlinx.coroutines.flow.FlowKt");
        Reflected first = Reflected.callStatic(flows, "take", flow, limit);
        return run(
                face,
                context,
                next -> Reflected.callStatic(flows, "toList", first, new ArrayList<>(), next)
                        .value());
    }

    static @Nullable Object await(Object deferred, Class<?> face, ToolContext context) throws Exception {
        Reflected job = new Reflected(deferred);
        try {
            return run(face, context, next -> job.callAs(face, "await", next).value());
        } finally {
            if (context.isCancelled()) {
                job.callAs(face, "cancel", new CancellationException("The call was cancelled."));
            }
        }
    }

    /** The standard library alone has no cancellation: the call just stops waiting. */
    private static @Nullable Object withoutJob(Class<?> beside, Object empty, Suspending call) throws Exception {
        CompletableFuture<@Nullable Object> resumed = new CompletableFuture<>();
        Object returned = call.start(Reflected.implement(
                Reflected.load(beside, CONTINUATION),
                (name, arguments) -> name.equals("getContext") ? empty : resumed.complete(arguments[0])));
        if (!(returned instanceof Enum<?> marker && marker.name().equals("COROUTINE_SUSPENDED"))) {
            return returned;
        }
        Object result = resumed.get();
        Reflected.callStatic(Reflected.load(beside, "kotlin.ResultKt"), "throwOnFailure", new Reflected(result));
        return result;
    }
}

package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.Recovery;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What happens when a tool fails. */
record RecoveryConfig(
        @Description("As a word alone: inform, or retry for two retries.") @Shorthand @Nullable
        Strategy strategy,

        @Description("How many times to try a read-only or idempotent tool again.") @Nullable
        Integer retry,

        @Description("The first pause, which then doubles. Default: 200ms.") @Nullable
        Duration backoff,

        @Description("The exception classes to recover from, by simple or full name. Default: all.") @Nullable
        List<String> exceptions,

        @Description("The answer once no retry is left, marked as a fallback.") @Nullable
        Object fallback) {
    enum Strategy {
        INFORM,
        RETRY
    }

    RecoveryConfig {
        if (strategy == Strategy.INFORM && (retry != null || fallback != null)) {
            throw new ConfigException("\"inform\" goes with neither retry nor fallback.");
        }
        ConfigBounds.notEmpty("exceptions", exceptions, "recover from all");
    }

    Recovery toRecovery() {
        Recovery recovery = Recovery.retry(requireNonNullElse(retry, strategy == Strategy.RETRY ? 2 : 0));
        recovery = backoff == null ? recovery : recovery.backoff(backoff);
        recovery = exceptions == null
                ? recovery
                : recovery.on(failure -> isAnyOf(failure.getClass(), requireNonNull(exceptions)));
        return fallback == null ? recovery : recovery.fallback(call -> requireNonNull(fallback));
    }

    /** By name, since a service's exceptions live in a class loader of their own. */
    private static boolean isAnyOf(@Nullable Class<?> type, List<String> names) {
        return type != null
                && (names.contains(type.getName())
                        || names.contains(type.getSimpleName())
                        || isAnyOf(type.getSuperclass(), names));
    }
}

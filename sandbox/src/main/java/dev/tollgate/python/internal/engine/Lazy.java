package dev.tollgate.python.internal.engine;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when first needed. A failure is not remembered. */
final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> maker;
    private @Nullable T value;

    Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    @Override
    public synchronized T get() {
        if (value == null) {
            value = maker.get();
        }
        return value;
    }
}

package dev.tollgate.internal.engine;

/** Lets the server reach the engine behind a public gate, without a public method that says so. */
public abstract class EngineHolder {
    private final Engine engine;

    protected EngineHolder(Engine engine) {
        this.engine = engine;
    }

    public static Engine engineOf(EngineHolder holder) {
        return holder.engine;
    }
}

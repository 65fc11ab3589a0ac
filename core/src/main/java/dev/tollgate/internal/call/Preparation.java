package dev.tollgate.internal.call;

import dev.tollgate.ErrorCode;
import dev.tollgate.PreparedCall;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.WritePreview;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one prepared call that all stages share. It is made when a fact is first needed, or else by the run, where the
 * deadline holds. A failure to prepare is not kept, so that a retry tries again.
 */
public final class Preparation {
    /** Among a call's sources, it stands for every table. */
    public static final String ANY_TABLE = "*";

    private final Tool tool;
    private final ToolCall call;
    private final Runnable onInterrupt;
    private final Lazy<List<String>> tables =
            new Lazy<>(() -> List.copyOf(forFacts().tables()));
    private final Lazy<List<String>> sources = new Lazy<>(this::findSources);
    private final Lazy<Boolean> writes = new Lazy<>(() -> forFacts().writes());

    /** Not under a lock: an attempt that timed out may still be preparing when the next one starts. */
    private volatile @Nullable PreparedCall prepared;

    Preparation(Tool tool, ToolCall call, Runnable onInterrupt) {
        this.tool = tool;
        this.call = call;
        this.onInterrupt = onInterrupt;
    }

    /** For a call that is not passing the gate. */
    public Preparation(Tool tool, ToolCall call) {
        this(tool, call, () -> Thread.currentThread().interrupt());
    }

    public Tool tool() {
        return tool;
    }

    public ToolCall call() {
        return call;
    }

    public List<String> tables() {
        return tables.get();
    }

    /** Always holds the tables too. */
    public List<String> sources() {
        return sources.get();
    }

    public boolean writes() {
        return !tool.isReadOnly() && writes.get();
    }

    public Optional<WritePreview> preview() {
        return writes() ? forFacts().preview() : Optional.empty();
    }

    public @Nullable Object run(ToolContext context) throws Exception {
        return prepared().run(context);
    }

    private List<String> findSources() {
        Set<String> names = new LinkedHashSet<>(tables());
        names.addAll(forFacts().sources());
        if (names.contains(ANY_TABLE)) {
            names.addAll(tool.knownTables().keySet());
        }
        return List.copyOf(names);
    }

    private PreparedCall prepared() throws Exception {
        PreparedCall known = prepared;
        if (known == null) {
            known = tool.prepare(call);
            prepared = known;
        }
        return known;
    }

    private PreparedCall forFacts() {
        try {
            return prepared();
        } catch (RuntimeException e) {
            throw e;
        } catch (InterruptedException e) {
            onInterrupt.run();
            throw new ToolException(ErrorCode.CANCELLED, Stages.cancelled().text(), e);
        } catch (Exception e) {
            throw new IllegalStateException(Texts.reason(e), e);
        }
    }
}

package dev.tollgate;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One call that a tool has read, and has not run. Rules, labels, costs and the approver learn its facts from it, and
 * then the same object runs. It may be dropped without a run, so it must hold nothing that needs closing.
 *
 * <p>The gate asks for a fact only if something needs it, and perhaps on another thread than the run's. Any method may
 * refuse the call with a {@link ToolException}.
 */
public interface PreparedCall {
    /**
     * Does the work. It may be called again, for a retry.
     *
     * @return anything that {@link ToolResult#from} takes
     */
    @Nullable
    Object run(ToolContext context) throws Exception;

    /** What rules see as {@code tables}: those that the call names, in lower case. */
    default List<String> tables() {
        return List.of();
    }

    /**
     * What rules see as {@code sources}, and what labels follow: the tables, and those behind views and models. The
     * name {@code *} stands for all {@link Tool#knownTables known tables}.
     */
    default List<String> sources() {
        return tables();
    }

    /** Whether this call changes anything. A read-only tool is not asked. */
    default boolean writes() {
        return true;
    }

    /** What an approver is shown of a call that writes. It must return within seconds, and change nothing. */
    default Optional<WritePreview> preview() {
        return Optional.empty();
    }
}

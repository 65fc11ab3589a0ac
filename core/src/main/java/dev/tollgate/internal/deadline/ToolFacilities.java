package dev.tollgate.internal.deadline;

import dev.tollgate.Secrets;
import dev.tollgate.internal.call.Stage;
import java.util.List;

/**
 * What a running tool can reach through its context.
 *
 * @param gate the whole gate, for nested calls
 */
public record ToolFacilities(Stage.Next gate, Secrets secrets, List<Object> dependencies) {}

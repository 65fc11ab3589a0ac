package dev.tollgate.internal.deadline;

import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.secret.Secrets;
import java.util.List;

/**
 * What a running tool can reach through its context.
 *
 * @param gate the whole gate, for nested calls
 */
public record Facilities(Stage.Next gate, Secrets secrets, List<Object> dependencies) {}

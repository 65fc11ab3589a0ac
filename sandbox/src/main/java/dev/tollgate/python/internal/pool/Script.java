package dev.tollgate.python.internal.pool;

import java.util.List;
import java.util.Map;

/**
 * What to run.
 *
 * @param tools for each tool that the script may call, its parameters in order
 * @param strictJson whether the return value must be JSON even if it is a string or a float that is not finite
 */
public record Script(String code, Map<String, ?> globals, Map<String, List<String>> tools, boolean strictJson) {}

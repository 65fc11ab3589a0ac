/** What the gate offers the built-in toolsets beyond the public API. */
@NullMarked
package dev.tollgate.internal.toolset;

import org.jspecify.annotations.NullMarked;

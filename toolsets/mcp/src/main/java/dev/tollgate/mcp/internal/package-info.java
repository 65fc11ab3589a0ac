@NullMarked
package dev.tollgate.mcp.internal;

import org.jspecify.annotations.NullMarked;

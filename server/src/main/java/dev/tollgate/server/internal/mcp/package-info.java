@NullMarked
package dev.tollgate.server.internal.mcp;

import org.jspecify.annotations.NullMarked;

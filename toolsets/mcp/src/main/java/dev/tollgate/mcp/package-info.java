@NullMarked
package dev.tollgate.mcp;

import org.jspecify.annotations.NullMarked;

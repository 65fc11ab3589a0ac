@NullMarked
package dev.tollgate.server.internal.stdio;

import org.jspecify.annotations.NullMarked;

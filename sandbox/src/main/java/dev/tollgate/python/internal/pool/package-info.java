@NullMarked
package dev.tollgate.python.internal.pool;

import org.jspecify.annotations.NullMarked;

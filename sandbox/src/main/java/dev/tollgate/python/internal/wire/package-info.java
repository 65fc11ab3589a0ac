@NullMarked
package dev.tollgate.python.internal.wire;

import org.jspecify.annotations.NullMarked;

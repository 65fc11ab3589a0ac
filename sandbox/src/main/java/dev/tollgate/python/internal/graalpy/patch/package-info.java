/** Mends of GraalPy's own classes, for faults that Python code cannot reach. */
@NullMarked
package dev.tollgate.python.internal.graalpy.patch;

import org.jspecify.annotations.NullMarked;

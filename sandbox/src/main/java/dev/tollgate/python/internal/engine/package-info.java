@NullMarked
package dev.tollgate.python.internal.engine;

import org.jspecify.annotations.NullMarked;

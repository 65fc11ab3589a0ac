@NullMarked
package dev.tollgate.python.internal;

import org.jspecify.annotations.NullMarked;

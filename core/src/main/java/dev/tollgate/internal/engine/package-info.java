@NullMarked
package dev.tollgate.internal.engine;

import org.jspecify.annotations.NullMarked;

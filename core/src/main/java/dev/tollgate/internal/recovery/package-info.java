@NullMarked
package dev.tollgate.internal.recovery;

import org.jspecify.annotations.NullMarked;

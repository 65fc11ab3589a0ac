@NullMarked
package dev.tollgate.time.internal;

import org.jspecify.annotations.NullMarked;

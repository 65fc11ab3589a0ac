@NullMarked
package dev.tollgate.internal.pin;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.internal.argument;

import org.jspecify.annotations.NullMarked;

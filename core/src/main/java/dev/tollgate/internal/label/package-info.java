@NullMarked
package dev.tollgate.internal.label;

import org.jspecify.annotations.NullMarked;

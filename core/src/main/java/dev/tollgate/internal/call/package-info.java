@NullMarked
package dev.tollgate.internal.call;

import org.jspecify.annotations.NullMarked;

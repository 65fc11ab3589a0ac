@NullMarked
package dev.tollgate.internal.receipt;

import org.jspecify.annotations.NullMarked;

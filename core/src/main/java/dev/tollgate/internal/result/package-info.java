@NullMarked
package dev.tollgate.internal.result;

import org.jspecify.annotations.NullMarked;

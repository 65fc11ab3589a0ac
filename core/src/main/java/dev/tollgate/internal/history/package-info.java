@NullMarked
package dev.tollgate.internal.history;

import org.jspecify.annotations.NullMarked;

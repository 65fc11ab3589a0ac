@NullMarked
package dev.tollgate.internal.store;

import org.jspecify.annotations.NullMarked;

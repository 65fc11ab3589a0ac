@NullMarked
package dev.tollgate.internal.budget;

import org.jspecify.annotations.NullMarked;

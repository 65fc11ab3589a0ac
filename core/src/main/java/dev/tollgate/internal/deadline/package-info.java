@NullMarked
package dev.tollgate.internal.deadline;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.sql.internal.guard;

import org.jspecify.annotations.NullMarked;

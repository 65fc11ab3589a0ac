@NullMarked
package dev.tollgate.sql.internal.guard.caller;

import org.jspecify.annotations.NullMarked;

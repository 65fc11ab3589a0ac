@NullMarked
package dev.tollgate.sql.internal.result;

import org.jspecify.annotations.NullMarked;

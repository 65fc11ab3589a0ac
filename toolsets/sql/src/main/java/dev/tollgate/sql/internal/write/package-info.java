@NullMarked
package dev.tollgate.sql.internal.write;

import org.jspecify.annotations.NullMarked;

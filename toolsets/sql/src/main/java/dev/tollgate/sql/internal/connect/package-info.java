@NullMarked
package dev.tollgate.sql.internal.connect;

import org.jspecify.annotations.NullMarked;

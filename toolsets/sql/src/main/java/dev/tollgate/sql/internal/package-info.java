@NullMarked
package dev.tollgate.sql.internal;

import org.jspecify.annotations.NullMarked;

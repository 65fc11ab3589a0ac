@NullMarked
package dev.tollgate.sql.internal.discovery;

import org.jspecify.annotations.NullMarked;

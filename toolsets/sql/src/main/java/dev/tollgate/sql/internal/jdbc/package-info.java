@NullMarked
package dev.tollgate.sql.internal.jdbc;

import org.jspecify.annotations.NullMarked;

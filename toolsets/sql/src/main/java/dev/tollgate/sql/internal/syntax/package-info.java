@NullMarked
package dev.tollgate.sql.internal.syntax;

import org.jspecify.annotations.NullMarked;

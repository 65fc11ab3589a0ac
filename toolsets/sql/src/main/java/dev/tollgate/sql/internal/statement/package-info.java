@NullMarked
package dev.tollgate.sql.internal.statement;

import org.jspecify.annotations.NullMarked;

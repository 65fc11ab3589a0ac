@NullMarked
package dev.tollgate.sql.internal.engine;

import org.jspecify.annotations.NullMarked;

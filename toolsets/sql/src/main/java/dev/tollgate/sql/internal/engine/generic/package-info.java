@NullMarked
package dev.tollgate.sql.internal.engine.generic;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.sql.internal.engine.postgres;

import org.jspecify.annotations.NullMarked;

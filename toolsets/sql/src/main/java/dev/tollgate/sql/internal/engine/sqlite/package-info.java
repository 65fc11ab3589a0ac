@NullMarked
package dev.tollgate.sql.internal.engine.sqlite;

import org.jspecify.annotations.NullMarked;

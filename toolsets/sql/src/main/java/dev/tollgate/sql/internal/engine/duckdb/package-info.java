@NullMarked
package dev.tollgate.sql.internal.engine.duckdb;

import org.jspecify.annotations.NullMarked;

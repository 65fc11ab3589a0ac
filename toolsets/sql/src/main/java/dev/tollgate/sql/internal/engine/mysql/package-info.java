@NullMarked
package dev.tollgate.sql.internal.engine.mysql;

import org.jspecify.annotations.NullMarked;

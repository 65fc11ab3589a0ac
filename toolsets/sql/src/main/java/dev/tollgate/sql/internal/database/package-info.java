@NullMarked
package dev.tollgate.sql.internal.database;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.sql.internal.catalog;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.sql.internal.ownership;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.sql.internal.tools;

import org.jspecify.annotations.NullMarked;

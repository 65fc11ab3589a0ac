@NullMarked
package dev.tollgate.sql.internal.run;

import org.jspecify.annotations.NullMarked;

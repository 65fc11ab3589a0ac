@NullMarked
package dev.tollgate.sql.internal.preview;

import org.jspecify.annotations.NullMarked;

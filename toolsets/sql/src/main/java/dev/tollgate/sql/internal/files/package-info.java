@NullMarked
package dev.tollgate.sql.internal.files;

import org.jspecify.annotations.NullMarked;

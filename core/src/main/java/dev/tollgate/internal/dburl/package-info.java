@NullMarked
package dev.tollgate.internal.dburl;

import org.jspecify.annotations.NullMarked;

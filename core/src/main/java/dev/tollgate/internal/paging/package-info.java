@NullMarked
package dev.tollgate.internal.paging;

import org.jspecify.annotations.NullMarked;

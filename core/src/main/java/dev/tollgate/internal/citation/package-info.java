@NullMarked
package dev.tollgate.internal.citation;

import org.jspecify.annotations.NullMarked;

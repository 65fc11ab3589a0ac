@NullMarked
package dev.tollgate.python;

import org.jspecify.annotations.NullMarked;

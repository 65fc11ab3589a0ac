@NullMarked
package dev.tollgate.internal.run;

import org.jspecify.annotations.NullMarked;

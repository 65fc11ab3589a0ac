@NullMarked
package dev.tollgate.hook;

import org.jspecify.annotations.NullMarked;

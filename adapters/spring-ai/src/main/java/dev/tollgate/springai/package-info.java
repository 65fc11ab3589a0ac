@NullMarked
package dev.tollgate.springai;

import org.jspecify.annotations.NullMarked;

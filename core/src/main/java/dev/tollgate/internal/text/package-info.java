@NullMarked
package dev.tollgate.internal.text;

import org.jspecify.annotations.NullMarked;

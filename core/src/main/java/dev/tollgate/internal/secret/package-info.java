@NullMarked
package dev.tollgate.internal.secret;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.boot.internal;

import org.jspecify.annotations.NullMarked;

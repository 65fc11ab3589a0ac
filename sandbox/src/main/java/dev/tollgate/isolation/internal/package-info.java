@NullMarked
package dev.tollgate.isolation.internal;

import org.jspecify.annotations.NullMarked;

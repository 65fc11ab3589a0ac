@NullMarked
package dev.tollgate.hook.internal;

import org.jspecify.annotations.NullMarked;

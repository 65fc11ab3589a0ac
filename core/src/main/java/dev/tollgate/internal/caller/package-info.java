@NullMarked
package dev.tollgate.internal.caller;

import org.jspecify.annotations.NullMarked;

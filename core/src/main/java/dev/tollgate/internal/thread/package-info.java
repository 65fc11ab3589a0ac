@NullMarked
package dev.tollgate.internal.thread;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.shell.internal;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.python.internal.graalpy;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.shell;

import org.jspecify.annotations.NullMarked;

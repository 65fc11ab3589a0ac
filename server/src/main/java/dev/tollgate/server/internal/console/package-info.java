@NullMarked
package dev.tollgate.server.internal.console;

import org.jspecify.annotations.NullMarked;

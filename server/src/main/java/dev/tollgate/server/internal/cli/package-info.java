@NullMarked
package dev.tollgate.server.internal.cli;

import org.jspecify.annotations.NullMarked;

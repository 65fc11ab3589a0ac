@NullMarked
package dev.tollgate.server.internal.log;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.server;

import org.jspecify.annotations.NullMarked;

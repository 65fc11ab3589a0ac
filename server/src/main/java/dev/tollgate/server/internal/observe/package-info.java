@NullMarked
package dev.tollgate.server.internal.observe;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.server.internal.site;

import org.jspecify.annotations.NullMarked;

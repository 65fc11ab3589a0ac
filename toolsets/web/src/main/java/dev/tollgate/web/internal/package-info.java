@NullMarked
package dev.tollgate.web.internal;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.http.internal;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.springai.internal;

import org.jspecify.annotations.NullMarked;

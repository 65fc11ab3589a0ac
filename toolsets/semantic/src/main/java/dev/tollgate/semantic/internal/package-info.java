@NullMarked
package dev.tollgate.semantic.internal;

import org.jspecify.annotations.NullMarked;

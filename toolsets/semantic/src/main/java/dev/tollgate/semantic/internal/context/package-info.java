@NullMarked
package dev.tollgate.semantic.internal.context;

import org.jspecify.annotations.NullMarked;

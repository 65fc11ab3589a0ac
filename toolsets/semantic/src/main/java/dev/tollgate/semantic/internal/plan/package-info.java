@NullMarked
package dev.tollgate.semantic.internal.plan;

import org.jspecify.annotations.NullMarked;

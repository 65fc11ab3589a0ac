@NullMarked
package dev.tollgate.internal.policy;

import org.jspecify.annotations.NullMarked;

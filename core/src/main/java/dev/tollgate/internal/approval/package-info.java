@NullMarked
package dev.tollgate.internal.approval;

import org.jspecify.annotations.NullMarked;

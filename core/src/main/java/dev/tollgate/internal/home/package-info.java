@NullMarked
package dev.tollgate.internal.home;

import org.jspecify.annotations.NullMarked;

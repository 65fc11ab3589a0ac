@NullMarked
package dev.tollgate.semantic;

import org.jspecify.annotations.NullMarked;

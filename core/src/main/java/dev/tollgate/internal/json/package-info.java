@NullMarked
package dev.tollgate.internal.json;

import org.jspecify.annotations.NullMarked;

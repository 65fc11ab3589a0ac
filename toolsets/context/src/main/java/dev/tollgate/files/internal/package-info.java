@NullMarked
package dev.tollgate.files.internal;

import org.jspecify.annotations.NullMarked;

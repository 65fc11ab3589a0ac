@NullMarked
package dev.tollgate.files.internal.text;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.files;

import org.jspecify.annotations.NullMarked;

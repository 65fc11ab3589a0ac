@NullMarked
package dev.tollgate.files.internal.tree;

import org.jspecify.annotations.NullMarked;

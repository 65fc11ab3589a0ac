@NullMarked
package dev.tollgate.semantic.internal.project;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.skills.internal;

import org.jspecify.annotations.NullMarked;

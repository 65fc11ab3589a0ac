@NullMarked
package dev.tollgate.skills;

import org.jspecify.annotations.NullMarked;

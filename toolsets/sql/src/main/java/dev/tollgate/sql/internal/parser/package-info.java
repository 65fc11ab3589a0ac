@NullMarked
package dev.tollgate.sql.internal.parser;

import org.jspecify.annotations.NullMarked;

@NullMarked
package dev.tollgate.sql.internal.config;

import org.jspecify.annotations.NullMarked;

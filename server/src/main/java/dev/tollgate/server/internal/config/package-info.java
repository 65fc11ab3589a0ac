@NullMarked
package dev.tollgate.server.internal.config;

import org.jspecify.annotations.NullMarked;

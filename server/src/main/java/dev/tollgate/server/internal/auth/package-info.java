@NullMarked
package dev.tollgate.server.internal.auth;

import org.jspecify.annotations.NullMarked;

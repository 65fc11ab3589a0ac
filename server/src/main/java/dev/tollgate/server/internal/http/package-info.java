@NullMarked
package dev.tollgate.server.internal.http;

import org.jspecify.annotations.NullMarked;

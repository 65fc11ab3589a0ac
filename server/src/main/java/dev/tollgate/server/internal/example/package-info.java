@NullMarked
package dev.tollgate.server.internal.example;

import org.jspecify.annotations.NullMarked;

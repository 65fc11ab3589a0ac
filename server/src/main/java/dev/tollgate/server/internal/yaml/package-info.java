@NullMarked
package dev.tollgate.server.internal.yaml;

import org.jspecify.annotations.NullMarked;

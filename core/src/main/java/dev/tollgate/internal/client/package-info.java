/** What the gate and a transport agree on, beyond the public API. */
@NullMarked
package dev.tollgate.internal.client;

import org.jspecify.annotations.NullMarked;

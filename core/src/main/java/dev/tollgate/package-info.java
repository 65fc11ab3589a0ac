/** What toolsets, tools and interceptors are written against. Every type here is public API. */
@NullMarked
package dev.tollgate;

import org.jspecify.annotations.NullMarked;

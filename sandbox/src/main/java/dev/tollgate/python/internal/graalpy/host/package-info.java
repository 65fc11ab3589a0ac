/** What the Python mends borrow from Java libraries. None of it reaches a file, socket or process of the host. */
@NullMarked
package dev.tollgate.python.internal.graalpy.host;

import org.jspecify.annotations.NullMarked;

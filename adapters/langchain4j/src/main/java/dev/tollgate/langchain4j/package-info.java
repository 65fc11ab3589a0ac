@NullMarked
package dev.tollgate.langchain4j;

import org.jspecify.annotations.NullMarked;

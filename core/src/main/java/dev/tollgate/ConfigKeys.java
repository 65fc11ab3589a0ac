package dev.tollgate;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a component of a config record whose own keys stand beside its siblings instead of under its name.
 *
 * <p>A component {@code maxRows} is the key {@code max_rows}; one trailing underscore is dropped, so {@code class_}
 * is {@code class}. A component is required unless it is {@code @Nullable}, and a key without a value is an error.
 * Components may be strings, booleans, {@code int}, {@code long} or {@code double} and their boxes, enums (written
 * in lower case), {@code Duration} ({@code 30s}), {@link ByteSize} ({@code 64KiB}), {@code Path} (resolved against
 * the config file), other records, {@code List} and {@code Map<String, ...>} of these, or {@code Object} for any JSON
 * value. The record's constructor may throw {@link ConfigException}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface ConfigKeys {}

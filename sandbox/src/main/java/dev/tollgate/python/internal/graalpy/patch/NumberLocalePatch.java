package dev.tollgate.python.internal.graalpy.patch;

import java.text.DecimalFormat;
import org.jspecify.annotations.Nullable;

/** The format {@code n} groups no digits in the C locale, which is the only one here. Each of Java's does. */
public final class NumberLocalePatch {
    private NumberLocalePatch() {}

    static void define() {
        new ClassPatch("runtime.formatting.InternalFormat$Formatter", "FormattingBuffer")
                .replace("getCurrentDecimalFormat", NumberLocalePatch.class)
                .define();
    }

    public static @Nullable DecimalFormat getCurrentDecimalFormat() {
        return null;
    }
}

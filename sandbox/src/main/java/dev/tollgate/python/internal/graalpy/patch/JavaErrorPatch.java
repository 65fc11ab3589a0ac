package dev.tollgate.python.internal.graalpy.patch;

/** Where GraalPy fails inside, a script is told the way out, and not the name and text of a Java exception. */
public final class JavaErrorPatch {
    private JavaErrorPatch() {}

    static void define() {
        new ClassPatch("runtime.formatting.ErrorMessageFormatter", "FormattingBuffer")
                .replace("getMessage", JavaErrorPatch.class)
                .define();
    }

    /** A checked exception is one that GraalPy expects, and its text is about the script's input. */
    public static String getMessage(Object thrown) {
        return thrown instanceof Exception expected && !(expected instanceof RuntimeException)
                ? String.valueOf(expected.getMessage())
                : "The graalpy engine cannot do this. Do it another way, or ask the operator for engine: cpython.";
    }
}

package dev.tollgate.python.internal.graalpy.patch;

/** The list of patches. Their methods are public because GraalPy's classes call them. */
public final class GraalPyPatches {
    private GraalPyPatches() {}

    /** To be called once in a process, before any class of GraalPy is used. */
    public static void define() {
        FloorDivisionPatch.define();
        CodecChoicePatch.define();
        NumberLocalePatch.define();
        JavaErrorPatch.define();
        Jdk17Patch.define();
    }
}

package dev.tollgate.python.internal.graalpy.patch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

/** The list of patches. Their methods are public because GraalPy's classes call them. */
public final class GraalPyPatches {
    /** The system property with a folder in which the patched classes are saved, instead of being defined. */
    static final String SAVE_TO = "tollgate.patches.folder";

    private GraalPyPatches() {}

    /**
     * Saves the patched classes as the jar that the argument names. A JVM loads the classes of its cache before any
     * could be defined, so there they come from that jar, at the head of the class path.
     */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectory(Path.of(arguments[0] + ".classes"));
        System.setProperty(SAVE_TO, folder.toString());
        define();
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(Path.of(arguments[0])));
                Stream<Path> classes = Files.list(folder)) {
            for (Path file : classes.toList()) {
                jar.putNextEntry(new JarEntry(String.valueOf(file.getFileName()).replace('.', '/') + ".class"));
                Files.copy(file, jar);
            }
        }
    }

    /** To be called once in a process, before any class of GraalPy is used. */
    public static void define() {
        if (Boolean.getBoolean("tollgate.patched")) {
            return;
        }
        FloorDivisionPatch.define();
        CodecChoicePatch.define();
        NumberLocalePatch.define();
        JavaErrorPatch.define();
        Jdk17Patch.define();
    }
}

package dev.tollgate.server.internal.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.List;

/** How to start this same Tollgate again. */
final class Launcher {
    private static final String PROPERTY = "tollgate.launcher";

    private Launcher() {}

    static String path() {
        return System.getProperty(PROPERTY, "tollgate");
    }

    /** The Unix launcher where it started this process, and otherwise the same JVM and class path. */
    static List<String> command() {
        return System.getProperty(PROPERTY) != null && File.separatorChar == '/'
                ? List.of(path())
                : List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xlog:disable",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "dev.tollgate.server.internal.cli.Main");
    }
}

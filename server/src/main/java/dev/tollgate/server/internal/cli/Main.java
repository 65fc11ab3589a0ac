package dev.tollgate.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ConfigException;
import dev.tollgate.Secrets;
import dev.tollgate.StoreException;
import dev.tollgate.ToolException;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.log.MaskingStream;
import dev.tollgate.server.internal.log.StderrLog;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;

/** The {@code tollgate} command. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        StderrLog.install();
        Secrets secrets = new Secrets();
        OutputStream stdout = stdout();
        // From here on, whatever any code prints goes to standard error, masked.
        System.setErr(
                new PrintStream(new MaskingStream(new FileOutputStream(FileDescriptor.err), secrets), true, UTF_8));
        System.setOut(System.err);
        SqliteLibrary.loadIfCached();
        System.exit(run(new Terminal(stdout, secrets), Home.fromEnvironment(), arguments));
    }

    static int run(Terminal terminal, Home home, String... arguments) {
        RootCommand plain = new RootCommand(terminal, home);
        if (plain.readsAsStdio(arguments)) {
            try {
                return new StdioCommand(plain).call();
            } catch (IOException | RuntimeException e) {
                return report(e);
            }
        }
        return CommandLineParser.run(new RootCommand(terminal, home), arguments);
    }

    static int report(Exception failure) {
        boolean expected = failure instanceof ConfigException
                || failure instanceof StoreException
                || failure instanceof IllegalArgumentException
                || failure instanceof ToolException
                || failure instanceof IOException
                || failure instanceof UncheckedIOException;
        System.err.println("tollgate: "
                + (expected && !(failure instanceof java.nio.file.FileSystemException)
                        ? Texts.reason(failure)
                        : failure));
        if (!expected || Boolean.getBoolean(StderrLog.VERBOSE)) {
            failure.printStackTrace(System.err);
        }
        return failure instanceof ConfigException ? 2 : 1;
    }

    /**
     * The launcher points descriptor 1 at standard error and keeps the real output on another, so that not even the
     * JVM, native code or a service's child process can write into the protocol.
     */
    private static OutputStream stdout() {
        Integer moved = Integer.getInteger("tollgate.stdout");
        if (moved == null) {
            return new FileOutputStream(FileDescriptor.out);
        }
        try {
            java.lang.reflect.Constructor<FileDescriptor> numbered =
                    FileDescriptor.class.getDeclaredConstructor(int.class);
            numbered.setAccessible(true);
            return new FileOutputStream(numbered.newInstance(moved));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This JDK cannot open standard output by number.", e);
        }
    }
}

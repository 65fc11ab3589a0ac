package dev.tollgate.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.Resources;
import dev.tollgate.testkit.Needs;
import dev.tollgate.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A database server of a test's own, with certificates for it and for its clients. */
final class TlsServer {
    private final int port = Ports.free();
    private final Path folder;
    private final Process process;

    TlsServer(String engine, Path folder) throws IOException {
        Needs.program("openssl");
        Needs.program(engine.equals("postgres") ? "pg_ctlcluster" : "mariadbd");
        this.folder = folder;
        process = new ProcessBuilder(
                        "bash", "-c", Resources.text(TlsServer.class, "tls-servers.sh"), "-", engine, "" + port)
                .directory(folder.toFile())
                .start();
        if (!"ready".equals(process.inputReader(UTF_8).readLine())) {
            throw new IOException(Files.readString(folder.resolve("log")));
        }
    }

    String fill(String text) {
        return text.replace("{port}", "" + port).replace("{dir}", folder.toString());
    }

    void stop() throws IOException, InterruptedException {
        process.getOutputStream().close();
        process.waitFor();
    }
}

package dev.tollgate.server.support;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an installation of its own. */
public abstract class InstallFixture {
    protected Install install;

    @BeforeEach
    void createInstall(@TempDir Path folder) throws IOException {
        install = new Install(folder);
    }

    @AfterEach
    void stopProcesses() throws IOException {
        install.close();
    }
}

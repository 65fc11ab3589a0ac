package dev.tollgate.server.internal.example;

import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.text.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A throwaway folder with the sample database, its config and a home of its own, so the user's store is untouched. */
public final class SampleShop implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("tollgate-example");
    private final List<String> launcher;

    /** Shares only the user's caches, which make a second example faster. */
    public SampleShop(List<String> launcher, Home user) throws IOException, SQLException {
        this.launcher = launcher;
        Files.writeString(folder.resolve("tollgate.yaml"), Resources.text(SampleShop.class, "tollgate.yaml"));
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("shop.db"));
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(Resources.text(SampleShop.class, "shop.sql"));
        }
        try {
            Files.createSymbolicLink(folder.resolve("cache"), user.folder("cache"));
        } catch (IOException | UnsupportedOperationException e) {
            LoggerFactory.getLogger(SampleShop.class).debug("The example keeps caches of its own", e);
        }
    }

    public Path folder() {
        return folder;
    }

    Process start(List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(launcher);
        command.addAll(arguments);
        command.addAll(List.of("--config", folder.resolve("tollgate.yaml").toString()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("TOLLGATE_HOME", folder.toString());
        return builder.start();
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
    }
}

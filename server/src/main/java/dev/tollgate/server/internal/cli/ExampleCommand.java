package dev.tollgate.server.internal.cli;

import dev.tollgate.ConfigException;
import dev.tollgate.server.internal.config.BundleEdition;
import dev.tollgate.server.internal.example.ExampleTour;
import dev.tollgate.server.internal.example.SampleShop;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(description = "Starts a sample server, drives it with a real MCP client, and checks each step.")
final class ExampleCommand implements Callable<Integer> {
    private final RootCommand root;

    ExampleCommand(RootCommand root) {
        this.root = root;
    }

    @Override
    public Integer call() throws Exception {
        if (BundleEdition.lacksPython()) {
            throw new ConfigException(
                    "The example runs Python, which the SQL edition leaves out. Use the full edition.");
        }
        try (SampleShop shop = new SampleShop(Launcher.command(), root.sources().home())) {
            return new ExampleTour(shop, root.deps(), root.terminal::line).run() ? 0 : 1;
        }
    }
}

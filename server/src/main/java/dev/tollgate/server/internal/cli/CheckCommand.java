package dev.tollgate.server.internal.cli;

import dev.tollgate.Principal;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.client.InstructionText;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.http.HttpListener;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.http.Router;
import dev.tollgate.server.internal.observe.Tracing;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(description = "Validates the config, and tries the store and each toolset.")
final class CheckCommand implements Callable<Integer> {
    private final RootCommand root;
    private int failures;

    CheckCommand(RootCommand root) {
        this.root = root;
    }

    @Override
    public Integer call() {
        root.logsOverlookedConfig = false;
        root.sources().overlooked().ifPresent(text -> report("warn", "config: " + text));
        ServerConfig config = root.config();
        try (Gate gate = config.gate()) {
            List<Path> files = config.sources().files();
            report(
                    "ok",
                    "config: "
                            + (files.isEmpty()
                                    ? "no file"
                                    : files.stream().map(Path::toString).collect(Collectors.joining(", ")))
                            + "; tools: " + gate.published().size());
            gate.checks().forEach(this::attempt);
            InstructionText.warning(gate.instructions(Principal.LOCAL))
                    .ifPresent(text -> report("warn", "instructions: " + text));
            attempt("http", () -> config.located(() -> checkHttp(config.http())));
            config.tracing().ifPresent(Tracing::close);
        }
        return failures == 0 ? 0 : 1;
    }

    private List<String> checkHttp(HttpSettings settings) {
        settings.overrideHost(root.host);
        settings.check(settings.callers);
        new Router(settings).close();
        Optional.ofNullable(settings.tls).ifPresent(HttpListener::tls);
        return settings.tls == null && !settings.address().isLoopbackAddress()
                ? List.of("Tokens will cross the network in clear, unless a proxy in front provides TLS.")
                : List.of();
    }

    private void attempt(String what, Callable<List<String>> check) {
        try {
            List<String> warnings = check.call();
            report("ok", what);
            warnings.forEach(warning -> report("warn", what + ": " + warning));
        } catch (Exception | LinkageError e) {
            failures++;
            report("FAIL", what + ": " + Texts.reason(e));
        }
    }

    private void report(String status, String text) {
        root.terminal.line(String.format(
                Locale.ROOT, "%-5s %s", status, root.terminal.secrets().hide(text)));
    }
}

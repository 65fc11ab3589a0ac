package dev.tollgate.server.internal.cli;

import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.internal.argument.Validator;
import dev.tollgate.internal.call.Entry;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.engine.InstructionText;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.Redactions;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.config.Config;
import dev.tollgate.server.internal.http.HttpListener;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.http.Router;
import dev.tollgate.server.internal.observe.Tracing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
        Config config = root.config();
        try (Engine engine = config.engine()) {
            List<Path> files = config.sources().files();
            report(
                    "ok",
                    "config: "
                            + (files.isEmpty()
                                    ? "no file"
                                    : files.stream().map(Path::toString).collect(Collectors.joining(", ")))
                            + "; tools: " + engine.catalog().entries().size());
            attempt("store", () -> {
                engine.checkRecords();
                return engine.settings().receipts ? List.of() : List.of("Receipts are off.");
            });
            engine.settings()
                    .toolsets
                    .forEach(mounted -> attempt("toolset " + mounted.name(), mounted.toolset()::check));
            attempt("tools", () -> toolWarnings(engine));
            InstructionText.warning(engine.instructions(Principal.LOCAL))
                    .ifPresent(text -> report("warn", "instructions: " + text));
            attempt("http", () -> config.located(() -> checkHttp(config.http())));
            config.tracing().ifPresent(Tracing::close);
        }
        return failures == 0 ? 0 : 1;
    }

    private static List<String> toolWarnings(Engine engine) {
        List<String> warnings = new ArrayList<>();
        for (Entry entry : engine.catalog().entries()) {
            new Validator(entry.tool().inputSchema()).problems(Map.of());
            Recovery recovery = entry.settings().recovery;
            if (recovery != null && recovery.retries() > 0 && !entry.isIdempotent()) {
                warnings.add(
                        entry.name()
                                + " is never retried, as it may have an effect. If repeating it is safe, set \"idempotent: true\".");
            }
        }
        engine.settings()
                .tools
                .forEach((glob, settings) -> settings.redact.stream()
                        .filter(name -> engine.catalog().matching(glob, "").stream()
                                .noneMatch(entry -> Redactions.mentions(
                                        Json.write(entry.tool().inputSchema()), name)))
                        .forEach(name -> warnings.add("\"" + name + "\" in redact is no declared argument of "
                                + (glob.equals("*") ? "any tool" : glob) + ".")));
        return warnings;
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

package dev.tollgate.internal.call;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Decision;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The only ways to change an exchange. The pipeline alone uses this class, and hands each stage its own method. */
public final class ExchangeWriters {
    /** The right to set one part of an exchange. */
    @FunctionalInterface
    public interface Writer<T> {
        void set(Exchange exchange, T value);
    }

    private ExchangeWriters() {}

    public static void run(Exchange exchange, String run) {
        exchange.call = exchange.call.withRun(run);
    }

    public static void entry(Exchange exchange, CatalogEntry entry) {
        exchange.entry = entry;
    }

    /** The same arguments, in their declared types. */
    public static void typedArguments(Exchange exchange, Map<String, Object> arguments) {
        exchange.call = exchange.call.withArguments(arguments);
        exchange.newPreparation();
    }

    /** Whoever sets these must have them validated and judged. */
    public static void changedArguments(Exchange exchange, Map<String, Object> arguments) {
        exchange.requested = requireNonNullElse(exchange.requested, exchange.call.arguments());
        exchange.call = exchange.call.withArguments(arguments);
        exchange.newPreparation();
    }

    /** Drops what was prepared. Whoever does so must have the policy applied again. */
    public static void newPreparation(Exchange exchange) {
        exchange.newPreparation();
    }

    public static void verdict(Exchange exchange, Verdict verdict) {
        exchange.verdict = verdict;
    }

    public static void decision(Exchange exchange, Decision decision) {
        exchange.decision = decision;
    }

    /** Adds to those that the call has brought. */
    public static void labels(Exchange exchange, List<String> labels) {
        exchange.labels = Stream.concat(exchange.labels.stream(), labels.stream())
                .distinct()
                .sorted()
                .toList();
    }

    public static void attempt(Exchange exchange, int attempt) {
        exchange.attempt = attempt;
    }

    public static void toolRun(Exchange exchange, Optional<Exchange.ToolRun> run) {
        exchange.toolRun = run.orElse(null);
    }
}

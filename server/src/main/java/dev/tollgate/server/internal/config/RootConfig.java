package dev.tollgate.server.internal.config;

import dev.tollgate.ByteSize;
import dev.tollgate.Description;
import dev.tollgate.server.internal.yaml.ConfigNode;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A config file. Toolsets and interceptors stay unread until their type is known. */
record RootConfig(
        @Description("The toolsets, by a name of your choice. Default: Python alone.") @Nullable
        Map<String, ConfigNode> toolsets,

        @Description("Budgets that several tools share.") @Nullable
        Map<String, BudgetConfig> pools,

        @Description("Settings for tools, by published name or glob.") @Nullable
        Map<String, ToolConfig> tools,

        @Description("Marks that callers get with certain results, and that rules see in seen.") @Nullable
        Map<String, LabelConfig> labels,

        @Description("What is checked before each call.") @Nullable
        PolicyConfig policy,

        @Nullable Approvals approvals,
        @Nullable RecoveryDefaults recovery,
        @Nullable Receipts receipts,
        @Nullable StoreConfig store,
        @Nullable RunsConfig runs,
        @Nullable Limits limits,

        @Description("Texts that must appear in no result, log or receipt.") @Nullable
        List<String> secrets,

        @Description("What every client is told first: text, or a file such as AGENTS.md.") @Nullable
        InstructionsConfig instructions,

        @Description("Interceptors from plug-ins, the outermost first.") @Nullable
        List<ConfigNode> interceptors,

        @Description("Jars or folders that hold plug-ins: toolset types and interceptor types.") @Nullable
        List<Path> plugins,

        @Nullable HttpConfig http,
        @Nullable ConsoleConfig console,

        @Description("OpenTelemetry spans, off unless set.") @Nullable
        TracingConfig tracing,

        @Nullable Logs logs) {

    record Approvals(
            @Description("How long a call waits for a decision. Default: 45s.") @Nullable
            Duration wait_,

            @Description("How long a request, and then its approval, stays open. Default: 1h.") @Nullable
            Duration expiry,

            @Description("Posts a signed notice of each waiting request.") @Nullable
            WebhookConfig webhook) {
        Approvals {
            ConfigBounds.positive("expiry", expiry);
        }
    }

    record RecoveryDefaults(
            @Description("For tools that set none of their own.") @Nullable
            RecoveryConfig onError,

            @Description("Ends recovery for a run that has had more errors than this.") @Nullable
            Long maxTotalErrors) {
        RecoveryDefaults {
            ConfigBounds.within("max_total_errors", maxTotalErrors, 0, Integer.MAX_VALUE);
        }
    }

    record Receipts(
            @Description("Default: true.") @Shorthand @Nullable
            Boolean enabled,

            @Description("An Ed25519 private key, as a PEM file. Default: receipts.key in TOLLGATE_HOME.") @Nullable
            Path key,

            @Description("Argument names, at any depth, whose values no receipt keeps.") @Nullable
            List<String> redact) {}

    record StoreConfig(
            @Description("A PostgreSQL URL. Default: SQLite in TOLLGATE_HOME.") @Shorthand
            String url) {}

    record RunsConfig(
            @Description("How long an idle run is kept. Default: 30d.") @Nullable
            Duration expiry,

            @Description("Keeps each call's result, for the agent to reread. Default: false.") @Nullable
            KeptResults keepResults) {
        RunsConfig {
            ConfigBounds.within(
                    "expiry",
                    expiry == null ? null : expiry.toMinutes(),
                    30,
                    Long.MAX_VALUE,
                    "Runs must be kept for at least 30m.");
        }
    }

    record KeptResults(
            @Description("Default: true, once this section is there.") @Shorthand @Nullable
            Boolean enabled,

            @Description("How long a result is kept. Default: 7d.") @Nullable
            Duration maxAge,

            @Description("A larger result is listed, but not kept. Default: 1MiB.") @Nullable
            ByteSize maxResult,

            @Description("Beyond this, a run's oldest calls are dropped. Default: 32MiB.") @Nullable
            ByteSize maxRun) {}

    record Limits(
            @Description("The deadline of tools that have none of their own. Default: 60s.") @Nullable
            Duration timeout,

            @Description("Default: 1MiB.") @Nullable ByteSize maxResult,

            @Description("The largest message from a client. Default: 4MiB.") @Nullable
            ByteSize maxRequest,

            @Description("The deepest nesting in a message. Default: 64.") @Nullable
            Integer maxDepth,

            @Description("Calls that run at once; one principal gets three quarters. Default: 64.") @Nullable
            Integer concurrentCalls,

            @Description("Calls that wait for their turn; one principal gets half. Default: 1024.") @Nullable
            Integer queuedCalls,

            @Description("How long calls in flight may take at shutdown. Default: 20s.") @Nullable
            Duration drain) {
        Limits {
            ConfigBounds.positive("timeout", timeout);
            ConfigBounds.within(
                    "max_request",
                    maxRequest == null ? null : maxRequest.bytes(),
                    1024,
                    256L << 20,
                    "The limit must be from 1KiB to 256MiB.");
            ConfigBounds.within("max_depth", maxDepth, 8, 100);
            ConfigBounds.within("concurrent_calls", concurrentCalls, 1, 500);
            ConfigBounds.within("queued_calls", queuedCalls, 0, 100_000);
        }
    }

    record TracingConfig(
            @Description("An OTLP/HTTP endpoint, such as http://localhost:4318/v1/traces.") @Shorthand
            String endpoint,

            @Nullable Map<String, String> headers,
            @Description("Default: tollgate.") @Nullable String serviceName) {}

    record ConsoleConfig(
            @Description("The operators, by name. Default: one key, in console.key in TOLLGATE_HOME.")
            Map<String, HttpConfig.Key> keys) {}

    enum LogFormat {
        TEXT,
        JSON
    }

    record Logs(@Description("Default: text.") @Shorthand LogFormat format) {}
}

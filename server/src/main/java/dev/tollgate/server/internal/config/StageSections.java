package dev.tollgate.server.internal.config;

import dev.tollgate.gate.GateBuilder;

/** Hands the sections that the gate's stages go by to its builder. */
final class StageSections {
    private StageSections() {}

    static GateBuilder apply(RootConfig config, GateBuilder gate) {
        ConfigBounds.ifSet(
                config.pools(),
                pools -> pools.forEach(
                        (name, pool) -> gate.pool(name, ConfigSections.read("pools." + name, pool::toBudget))));
        ConfigBounds.ifSet(
                config.tools(),
                tools -> tools.forEach(
                        (glob, tool) -> ConfigSections.apply("tools." + glob, () -> tool.applyTo(gate, glob))));
        ConfigBounds.ifSet(
                config.labels(),
                labels -> labels.forEach(
                        (name, label) -> gate.label(ConfigSections.read("labels." + name, () -> label.toLabel(name)))));
        ConfigBounds.ifSet(config.policy(), policy -> ConfigSections.apply("policy", () -> policy.applyTo(gate)));
        ConfigBounds.ifSet(config.recovery(), recovery -> {
            ConfigBounds.ifSet(
                    recovery.onError(),
                    onError -> gate.defaultRecovery(ConfigSections.read("recovery.on_error", onError::toRecovery)));
            ConfigBounds.ifSet(recovery.maxTotalErrors(), gate::maxTotalErrors);
        });
        ConfigBounds.ifSet(config.approvals(), approvals -> {
            ConfigBounds.ifSet(approvals.wait_(), gate::approvalWait);
            ConfigBounds.ifSet(approvals.expiry(), gate::approvalExpiry);
            ConfigBounds.ifSet(
                    approvals.webhook(),
                    webhook -> ConfigSections.apply("approvals.webhook", () -> webhook.applyTo(gate)));
        });
        ConfigBounds.ifSet(config.limits(), limits -> {
            ConfigBounds.ifSet(limits.timeout(), gate::defaultTimeout);
            ConfigBounds.ifSet(limits.maxResult(), gate::defaultMaxResult);
        });
        return gate;
    }
}

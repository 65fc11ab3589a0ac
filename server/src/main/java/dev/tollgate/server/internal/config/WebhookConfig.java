package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

record WebhookConfig(
        @Description("Such as a chat tool's incoming webhook.") @Shorthand
        String url,

        @Description("Signs with HMAC-SHA256. Default: Ed25519, with the key of the receipts.") @Nullable
        String secret,

        @Description("The console as operators reach it. Default: on this machine.") @Nullable
        String consoleUrl,

        @Description("Sends only the member \"text\", for a receiver that refuses others.") @Nullable
        Boolean textOnly) {

    void applyTo(GateBuilder gate) {
        gate.approvalWebhook(
                uri("url", url),
                requireNonNullElse(secret, ""),
                consoleUrl == null ? null : uri("console_url", consoleUrl),
                Boolean.TRUE.equals(textOnly));
    }

    private static URI uri(String key, String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            throw new ConfigException(key, "This is not a URL: " + e.getReason() + ".");
        }
    }
}

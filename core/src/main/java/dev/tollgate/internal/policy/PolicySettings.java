package dev.tollgate.internal.policy;

import dev.tollgate.ConfigException;
import dev.tollgate.Label;
import dev.tollgate.Rule;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the operator set for verification before a call. */
public record PolicySettings(
        List<Rule> rules,
        List<String> skip,
        List<Label> labels,
        boolean denyByDefault,
        boolean verifyActionTool,
        Optional<Verifier> verifier) {
    public PolicySettings withoutVerifier() {
        return new PolicySettings(rules, skip, labels, denyByDefault, verifyActionTool, Optional.empty());
    }

    /** An HTTP service that is asked about each call that no rule denied. */
    public record Verifier(URI url, Duration timeout, boolean failClosed, Map<String, String> headers) {
        public Verifier {
            if (url.getHost() == null || !Set.of("http", "https").contains(String.valueOf(url.getScheme()))) {
                throw new ConfigException("url", "The verifier needs an http or https URL.");
            }
        }
    }
}

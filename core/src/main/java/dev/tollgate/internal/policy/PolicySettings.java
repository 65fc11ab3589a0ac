package dev.tollgate.internal.policy;

import dev.tollgate.ConfigException;
import dev.tollgate.Rule;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the operator set for verification before a call. */
public final class PolicySettings {
    /** An HTTP service that is asked about each call that no rule denied. */
    public record Verifier(URI url, Duration timeout, boolean failClosed, Map<String, String> headers) {
        public Verifier {
            if (url.getHost() == null || !Set.of("http", "https").contains(String.valueOf(url.getScheme()))) {
                throw new ConfigException("url", "The verifier needs an http or https URL.");
            }
        }
    }

    public final List<Rule> rules = new ArrayList<>();
    public final List<String> skip = new ArrayList<>();
    public boolean denyByDefault;
    public boolean verifyActionTool;
    public @Nullable Verifier verifier;
}

package dev.tollgate.boot.internal;

import dev.tollgate.ConfigException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows a mistake in config as its message, without the stack of beans around it. */
final class ConfigFailureAnalyzer extends AbstractFailureAnalyzer<ConfigException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, ConfigException mistake) {
        return new FailureAnalysis(
                mistake.getMessage(), "Correct the tollgate.* properties, or the bean that this concerns.", mistake);
    }
}

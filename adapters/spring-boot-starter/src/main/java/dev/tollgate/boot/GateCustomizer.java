package dev.tollgate.boot;

import dev.tollgate.gate.GateBuilder;

/** A bean that has the last word on the gate, after the properties and the other beans. */
@FunctionalInterface
public interface GateCustomizer {
    void customize(GateBuilder builder);
}

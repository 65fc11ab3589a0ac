package dev.tollgate.internal.label;

import dev.tollgate.Budget;
import dev.tollgate.Label;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.OwnedValues;
import dev.tollgate.internal.store.OwnedValues.Owner;
import dev.tollgate.internal.store.Store;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The labels that callers have been given, in the store. Nothing is cached, as another server may add one. */
public final class LabelMarks {
    /** A label in force, with the latest call that brought it. */
    public record Mark(String label, Owner owner, String tool, String call, Instant lapses) {
        public String describe() {
            return "The label \"" + label + "\" came with the result of " + tool + " (call " + call
                    + "), and lapses at " + lapses.plusMillis(999).truncatedTo(ChronoUnit.SECONDS) + ".";
        }
    }

    private final OwnedValues values;
    private final Clock clock;

    public LabelMarks(Store store, Clock clock) {
        this.values = new OwnedValues("label", store, clock);
        this.clock = clock;
    }

    public void add(Label label, ToolCall call) {
        values.put(new OwnedValues.Value(
                owner(label, call),
                label.name(),
                Map.of("tool", call.tool(), "call", call.id()),
                clock.millis() + label.lasts().toMillis()));
    }

    /** Those of the labels that the caller has. One that was given under another scope counts until it lapses. */
    public List<Mark> seenBy(ToolCall call, List<Label> labels) {
        return Stream.of(Budget.Scope.values())
                .map(scope -> Owner.of(scope, call.principal().name(), call.run()))
                .distinct()
                .flatMap(owner -> values.of(owner).stream())
                .filter(value -> labels.stream().anyMatch(label -> label.name().equals(value.name())))
                .map(LabelMarks::mark)
                .toList();
    }

    /** An empty part matches any. */
    public List<Mark> list(String label, String principal, String run) {
        return values.matching(label, principal, run).stream()
                .map(LabelMarks::mark)
                .toList();
    }

    public int clear(String label, String principal, String run) {
        return values.delete(label, principal, run);
    }

    public void expire() {
        values.expire();
    }

    public static Owner owner(Label label, ToolCall call) {
        return Owner.of(label.scope(), call.principal().name(), call.run());
    }

    private static Mark mark(OwnedValues.Value value) {
        return new Mark(
                value.name(),
                value.owner(),
                Json.string(value.content(), "tool"),
                Json.string(value.content(), "call"),
                Instant.ofEpochMilli(value.endsAt()));
    }
}

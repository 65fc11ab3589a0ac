package dev.tollgate.internal.citation;

import dev.tollgate.ToolCall;
import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.run.RunTable;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreQueries;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The citations of all runs. */
public final class Citations {
    private static final Pattern ID = Pattern.compile("[ad]_([1-9]\\d{0,17})");
    private static final int MAX_LISTED = 5000;

    private final StoreQueries queries = new StoreQueries(Citations.class, "citations.sql");
    private final Store store;
    private final RunTable runs;

    public Citations(Store store, RunTable runs) {
        this.store = store;
        this.runs = runs;
    }

    /** Gives the run's next number to a new citation. */
    Citation add(
            ToolCall call, ResultBinding binding, String letter, String arguments, String text, List<String> sources) {
        long number = runs.nextCitation(call);
        Citation citation =
                new Citation(letter + "_" + number, call.tool(), call.id(), arguments, text, sources, binding);
        store.run(session ->
                session.update(queries.get("insert"), call.principal().name(), call.run(), number, citation.stored()));
        return citation;
    }

    Optional<Citation> find(ToolCall caller, String id) {
        Matcher match = ID.matcher(id);
        if (!match.matches()) {
            return Optional.empty();
        }
        return store.run(session -> session.first(
                        queries.get("find"),
                        row -> Citation.parse(row.getString(1)),
                        caller.principal().name(),
                        caller.run(),
                        Long.parseLong(match.group(1))))
                .filter(citation -> citation.id().equals(id));
    }

    public List<Citation> ofRun(String principal, String run) {
        return store.run(session -> session.list(
                queries.get("of_run"), row -> Citation.parse(row.getString(1)), principal, run, MAX_LISTED));
    }
}

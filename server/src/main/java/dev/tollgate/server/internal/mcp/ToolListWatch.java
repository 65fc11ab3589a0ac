package dev.tollgate.server.internal.mcp;

import dev.tollgate.Principal;
import dev.tollgate.gate.PublishedTool;
import dev.tollgate.internal.json.Json;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one client last knew of the tools, and the stream on which it hears of a change. Thread-safe. */
public final class ToolListWatch {
    /** A stream that stays open. {@code caller} tells who its credential stands for by now, if anyone. */
    record Line(Supplier<Optional<Principal>> caller, Consumer<String> send, Runnable end) {}

    private final ToolMethods tools;
    private final Set<ToolListWatch> open;
    private Map<String, PublishedTool> known;
    private Principal viewer;
    private @Nullable Line line;

    /** @param open holds this watch for as long as it has a stream */
    ToolListWatch(ToolMethods tools, Set<ToolListWatch> open, Principal viewer) {
        this.tools = tools;
        this.open = open;
        this.known = tools.catalog();
        this.viewer = viewer;
    }

    /** Uses this stream in place of any earlier one, and reports what changed while there was none. Returns what ends it. */
    public Runnable attach(MessageOutlet outlet, Supplier<Optional<Principal>> caller) {
        return attach(new Line(
                caller,
                method -> outlet.send(Json.object("jsonrpc", "2.0", "method", method)),
                () -> outlet.finish(null)));
    }

    synchronized Runnable attach(Line fresh) {
        end();
        line = fresh;
        open.add(this);
        compare(fresh, viewer);
        return () -> end(fresh);
    }

    /** A client hears only of the tools that it sees. One whose credential has lapsed loses its stream. */
    void check() {
        Line current;
        synchronized (this) {
            current = line;
        }
        if (current == null) {
            return;
        }
        // Outside the lock, which the event loop takes too: checking a token may wait for the network.
        Optional<Principal> caller = current.caller().get();
        synchronized (this) {
            if (current.equals(line)) {
                compare(current, caller.orElse(viewer));
            }
        }
        if (caller.isEmpty()) {
            end(current);
        }
    }

    private void compare(Line to, Principal caller) {
        Map<String, PublishedTool> catalog = tools.catalog();
        boolean same = (catalog.equals(known) && caller.equals(viewer))
                || tools.listing(known, viewer).equals(tools.listing(catalog, caller));
        known = catalog;
        viewer = caller;
        if (!same) {
            to.send().accept("notifications/tools/list_changed");
        }
    }

    public synchronized void end() {
        if (line != null) {
            end(line);
        }
    }

    private synchronized void end(Line ending) {
        if (ending.equals(line)) {
            line = null;
            open.remove(this);
            ending.end().run();
        }
    }
}

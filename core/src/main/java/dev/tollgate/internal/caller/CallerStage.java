package dev.tollgate.internal.caller;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.json.Json;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Notes the caller's values that a call uses, and keeps an approved call's nested calls to those of its request. */
public final class CallerStage implements Stage {
    /** The digests of a call and of its nested calls, since a script may print what those gave. */
    private static final Exchange.Key<Map<String, String>> USED = new Exchange.Key<>(ConcurrentHashMap::new);

    /** Every tool's digest when the call's approval was requested. */
    private static final Exchange.Key<AtomicReference<@Nullable Map<String, Object>>> APPROVED =
            new Exchange.Key<>(AtomicReference::new);

    private final ToolCatalog catalog;
    private final Set<String> recalling;
    private final boolean notes;

    /**
     * @param recalling the tools whose arguments or results may repeat any earlier result
     * @param notes whether anything keeps results
     */
    public CallerStage(ToolCatalog catalog, Set<String> recalling, boolean notes) {
        this.catalog = catalog;
        this.recalling = recalling;
        this.notes = notes;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        Exchange parent = exchange.parent();
        Map<String, Object> approved =
                parent == null ? null : parent.state(APPROVED).get();
        if (approved != null && !isAsApproved(exchange, approved)) {
            return ToolResult.error(
                    ErrorCode.DENIED,
                    "The call that uses " + exchange.call().tool()
                            + " was approved when you had other claims or roles. Send it again for a new approval.");
        }
        if (notes) {
            Map<String, String> own = bindingOf(exchange).digests();
            if (parent != null) {
                parent.state(USED).putAll(own);
            }
        }
        return next.proceed(exchange);
    }

    /** Of a call whose tool was found, with its nested calls so far. */
    public ResultBinding bindingOf(Exchange exchange) {
        Map<String, String> used = exchange.state(USED);
        if (used.isEmpty()) {
            Principal caller = exchange.call().principal();
            ResultBinding own = recalling.contains(exchange.call().tool())
                    ? ResultBinding.toAll(catalog, caller)
                    : ResultBinding.toTool(exchange.tool(), caller);
            used.putAll(own.digests());
        }
        return new ResultBinding(used);
    }

    /** What a request for approval keeps. Any tool may call any other, so it covers them all. */
    public Map<String, ?> forRequest(Exchange exchange) {
        Map<String, Object> earlier = exchange.state(APPROVED).get();
        return earlier == null ? ResultBinding.byTool(catalog, exchange.call().principal()) : earlier;
    }

    /** @param kept what {@link #forRequest} gave, or null for a request of an earlier release */
    public void approvedUnder(Exchange exchange, @Nullable Object kept) {
        if (kept != null) {
            exchange.state(APPROVED).compareAndSet(null, Json.asObject(kept));
        }
    }

    private boolean isAsApproved(Exchange nested, Map<String, Object> approved) {
        Principal caller = nested.call().principal();
        return recalling.contains(nested.call().tool())
                ? approved.equals(ResultBinding.byTool(catalog, caller))
                : Json.string(approved, nested.call().tool()).equals(ResultBinding.digest(nested.tool(), caller));
    }
}

package dev.tollgate.internal.citation;

import dev.tollgate.Content;
import dev.tollgate.Secrets;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.caller.CallerStage;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Numbers the results that may be cited, and links a script's result to the calls that fed it. */
public final class CitationStage implements Stage {
    private static final int EXCERPT_LENGTH = 300;

    /** The citations of a call's nested calls. */
    private static final Exchange.Key<Queue<String>> SOURCES = new Exchange.Key<>(ConcurrentLinkedQueue::new);

    private final Citations citations;
    private final CallerStage callers;
    private final Secrets secrets;
    private final boolean keepsText;

    /** @param keepsText false where an interceptor, which comes later on the way back, may withhold what a result says */
    public CitationStage(Citations citations, CallerStage callers, Secrets secrets, boolean keepsText) {
        this.keepsText = keepsText;
        this.citations = citations;
        this.callers = callers;
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        ToolResult result = next.proceed(exchange);
        if (CitationTools.NAMES.contains(exchange.call().tool())) {
            return result;
        }
        Exchange parent = exchange.parent();
        // A script gets data as it is; what the script prints is disarmed in its turn.
        if (parent == null) {
            Map<String, Object> relayed = McpBlocks.relayed(result);
            result = result.withContent(
                    result.content().stream().map(CitationStage::disarm).toList());
            for (Map.Entry<String, Object> part : relayed.entrySet()) {
                result = result.withMeta(
                        part.getKey(), Json.parseOrText(CitationTags.disarm(Json.write(part.getValue()))));
            }
        }
        boolean cited = exchange.entry().isCited()
                || !exchange.state(SOURCES).isEmpty()
                || (parent != null && parent.entry().isCited());
        if (!cited || result.isError() || result.meta().containsKey(ResultKeys.FALLBACK)) {
            return result;
        }
        // Redacted names are not known by depth here, so a tool that has any keeps no arguments.
        String arguments = exchange.entry().redacted().isEmpty()
                ? Json.write(exchange.requested().orElse(exchange.call().arguments()))
                : "";
        String id = citations
                .add(
                        exchange.call(),
                        callers.bindingOf(exchange),
                        "d",
                        excerpt(arguments),
                        keepsText ? excerpt(result.text()) : "",
                        List.copyOf(exchange.state(SOURCES)))
                .id();
        if (parent != null) {
            parent.state(SOURCES).add(id);
        }
        return result.withMeta(ResultKeys.CITATION, id);
    }

    private String excerpt(String text) {
        return CitationTags.disarm(Texts.cut(secrets.hide(text), EXCERPT_LENGTH));
    }

    private static Content disarm(Content block) {
        if (block instanceof Content.Resource resource) {
            return new Content.Resource(resource.uri(), resource.mimeType(), CitationTags.disarm(resource.text()));
        }
        return block instanceof Content.Text text ? new Content.Text(CitationTags.disarm(text.text())) : block;
    }
}

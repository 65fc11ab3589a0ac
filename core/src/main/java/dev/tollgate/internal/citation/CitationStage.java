package dev.tollgate.internal.citation;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Content;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.recovery.RecoveryStage;
import dev.tollgate.internal.secret.Secrets;
import dev.tollgate.internal.text.Texts;
import java.util.List;

/** Numbers the results that may be cited, and links a script's result to the calls that fed it. */
public final class CitationStage implements Stage {
    public static final String CITATION_META = "dev.tollgate/citation";

    private static final int EXCERPT_LENGTH = 300;

    private final Citations citations;
    private final Secrets secrets;
    private final boolean keepsText;

    /** @param keepsText false where an interceptor, which comes later on the way back, may withhold what a result says */
    public CitationStage(Citations citations, Secrets secrets, boolean keepsText) {
        this.keepsText = keepsText;
        this.citations = citations;
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        ToolResult result = next.proceed(exchange);
        if (CitationTools.NAMES.contains(exchange.call.tool())) {
            return result;
        }
        Exchange parent = exchange.parent();
        // A script gets data as it is; what the script prints is disarmed in its turn.
        if (parent == null) {
            result = result.withContent(
                    result.content().stream().map(CitationStage::disarm).toList());
        }
        boolean cited = exchange.entry().isCited()
                || !exchange.sources.isEmpty()
                || (parent != null && parent.entry().isCited());
        if (!cited || result.isError() || result.meta().containsKey(RecoveryStage.FALLBACK_META)) {
            return result;
        }
        // Redacted names are not known by depth here, so a tool that has any keeps no arguments.
        String arguments = exchange.entry().settings().redact.isEmpty()
                ? Json.write(requireNonNullElse(exchange.requested, exchange.call.arguments()))
                : "";
        String id = citations
                .add(
                        exchange.call,
                        "d",
                        excerpt(arguments),
                        keepsText ? excerpt(result.text()) : "",
                        List.copyOf(exchange.sources))
                .id();
        if (parent != null) {
            parent.sources.add(id);
        }
        return result.withMeta(CITATION_META, id);
    }

    private String excerpt(String text) {
        return Tags.disarm(Texts.cut(secrets.hide(text), EXCERPT_LENGTH));
    }

    private static Content disarm(Content block) {
        if (block instanceof Content.Resource resource) {
            return new Content.Resource(resource.uri(), resource.mimeType(), Tags.disarm(resource.text()));
        }
        return block instanceof Content.Text text ? new Content.Text(Tags.disarm(text.text())) : block;
    }
}

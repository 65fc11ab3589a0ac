package dev.tollgate.internal.client;

import dev.tollgate.CallChannel;
import dev.tollgate.LogLevel;
import dev.tollgate.internal.json.Json;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The channel of a call that came from an MCP client, which may be able to ask its user. */
public abstract class ClientChannel extends CallChannel {
    /**
     * A form for the client's user.
     *
     * @param ticket proves that an answer belongs to this question; the model never sees it
     */
    public record Question(String ticket, String message, Map<String, Object> schema) {}

    /** An elicitation result: {@code accept}, {@code decline} or {@code cancel}, and the form's fields. */
    public record Reply(String ticket, String action, Map<String, Object> fields) {}

    /** Whether the client declared that it can show a form. */
    public abstract boolean canAsk();

    /**
     * Puts the question to the user. Returns false if the call must end for that, as on the protocol without
     * sessions; the reply then comes with the next call, from {@link #reply}.
     */
    public abstract boolean ask(Question question, Consumer<Reply> onReply);

    /** Puts a running tool's question to the user. Returns false if the call cannot wait for a reply. */
    public boolean askWhileRunning(Question question, Consumer<Reply> onReply) {
        return ask(question, onReply);
    }

    /** Another server's log message, whose data may be any JSON. */
    public void log(LogLevel level, String logger, @Nullable Object data) {
        log(level, data instanceof String text ? text : Json.write(data));
    }

    /** The reply that came with this call. */
    public abstract Optional<Reply> reply();

    /** What the client wants kept with the run. */
    public abstract Map<String, Object> runMetadata();

    /** W3C trace context, by lower-case header name. */
    public abstract Map<String, String> traceContext();
}

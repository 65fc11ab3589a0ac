package dev.tollgate.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ByteSize;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.Secrets;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.policy.CelExpression;
import dev.tollgate.internal.policy.RuleFacts;
import dev.tollgate.internal.text.Texts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** Withholds a result that is too large, breaks its schema or fails one of the operator's conditions. */
public final class ResultStage implements Stage {
    private static final int MAX_ERROR_LENGTH = 16 * 1024;

    private final Map<String, SchemaValidator> validators = new HashMap<>();
    private final Map<String, CelExpression> expressions = new HashMap<>();
    private final ByteSize defaultLimit;
    private final Secrets secrets;

    public ResultStage(
            ToolCatalog catalog, Map<String, ToolSettings> sections, ByteSize defaultLimit, Secrets secrets) {
        this.defaultLimit = defaultLimit;
        this.secrets = secrets;
        catalog.entries()
                .forEach(entry -> entry.tool()
                        .outputSchema()
                        .ifPresent(schema -> validators.put(entry.name(), SchemaValidator.of(entry.tool(), schema))));
        sections.forEach((glob, settings) -> {
            for (int i = 0; i < settings.all(ToolSettings.CONDITIONS).size(); i++) {
                String source = settings.all(ToolSettings.CONDITIONS).get(i).expression();
                if (!source.isEmpty()) {
                    expressions.put(source, CelExpression.onResult(source, "tools." + glob + ".ensure." + i + ".that"));
                }
            }
        });
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        ToolResult result = next.proceed(exchange);
        if (result.isError()) {
            // Masked before it is cut, or the cut could leave half of a secret.
            return result.text().length() <= MAX_ERROR_LENGTH
                    ? result
                    : result.withContent(
                            List.of(new Content.Text(Texts.cut(secrets.hide(result.text()), MAX_ERROR_LENGTH))));
        }
        CatalogEntry entry = exchange.entry();
        ByteSize limit = entry.settings()
                .get(ToolSettings.MAX_RESULT)
                .orElse(exchange.parent() == null ? defaultLimit : nested(defaultLimit));
        long size = 0;
        for (Content block : result.content()) {
            size += block.payload().getBytes(UTF_8).length;
        }
        // Structured content usually repeats the text, so the larger of the two counts.
        Map<String, Object> relayed = McpBlocks.relayed(result);
        size = relayed.isEmpty() ? size : Math.max(size, Json.write(relayed).getBytes(UTF_8).length);
        if (size > limit.bytes()) {
            return ToolResult.error(
                    ErrorCode.RESULT_TOO_LARGE,
                    entry.name() + " ran, but its result of " + size + " bytes is over the limit of " + limit + "."
                            + (entry.tool().isReadOnly()
                                    ? " Ask for less at a time."
                                    : " Whatever it changed stays changed."));
        }
        String problem = problem(exchange, result);
        if (!problem.isEmpty()) {
            return ToolResult.error(
                    ErrorCode.RESULT_WITHHELD,
                    entry.name() + " ran, but its result is withheld. " + Texts.sentence(problem) + " Tell the user.");
        }
        return result;
    }

    /** A script's data does not pass through the model's context, so it may be larger. */
    private static ByteSize nested(ByteSize limit) {
        return new ByteSize(Math.max(limit.bytes(), ByteSize.mebibytes(32).bytes()));
    }

    /** The model learns only which check failed: a detail could quote the very data that is withheld. */
    private String problem(Exchange exchange, ToolResult result) {
        SchemaValidator validator = validators.get(exchange.call().tool());
        String mismatch = validator == null ? "" : validator.problems(result.value());
        if (!mismatch.isEmpty()) {
            LoggerFactory.getLogger(ResultStage.class)
                    .warn("The result of {} breaks its schema: {}", exchange.call(), secrets.hide(mismatch));
            return "It does not match the tool's output schema.";
        }
        RuleFacts facts = new RuleFacts(exchange.preparation(), result);
        for (ToolSettings.Condition condition : exchange.entry().settings().all(ToolSettings.CONDITIONS)) {
            CelExpression expression = expressions.get(condition.expression());
            try {
                if (!condition.predicate().test(facts.call(), result)
                        || (expression != null && !expression.holds(facts))) {
                    return condition.reason().isEmpty()
                            ? "It fails a condition that the operator set."
                            : condition.reason();
                }
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(ResultStage.class)
                        .warn("A condition on {} failed: {}", exchange.call(), secrets.hide(Texts.reason(e)));
                return "A condition that the operator set could not be evaluated.";
            }
        }
        return "";
    }
}

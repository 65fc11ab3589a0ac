package dev.tollgate.internal.argument;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Brings the arguments to their declared types and validates them, before anything judges them. */
public final class ArgumentStage implements Stage {
    private final Writer<Map<String, Object>> typedArguments;
    private final Writer<Map<String, Object>> changedArguments;
    private final Map<String, SchemaValidator> validators = new HashMap<>();

    public ArgumentStage(
            ToolCatalog catalog,
            Writer<Map<String, Object>> typedArguments,
            Writer<Map<String, Object>> changedArguments) {
        this.changedArguments = changedArguments;
        this.typedArguments = typedArguments;
        catalog.entries()
                .forEach(entry -> validators.put(
                        entry.name(),
                        SchemaValidator.of(entry.tool(), entry.tool().inputSchema())));
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        Tool tool = exchange.tool();
        Map<String, Object> given = exchange.call().arguments();
        Map<String, Object> arguments = Json.freezeObject(ArgumentCoercion.forTool(tool, given));
        String problems = problems(tool, arguments);
        if (!problems.isEmpty()) {
            Set<String> names =
                    Json.asObject(tool.inputSchema().get("properties")).keySet();
            String takes = names.isEmpty() ? "" : " It takes: " + String.join(", ", names) + ".";
            return ToolResult.error(
                    ErrorCode.INVALID_ARGUMENTS,
                    "Invalid arguments for " + tool.name() + ": " + Texts.sentence(problems) + takes
                            + " Correct the call and send it again.");
        }
        boolean changesWhatIsSent = ArgumentCoercion.passesOn(tool) && !arguments.equals(given);
        (changesWhatIsSent ? changedArguments : typedArguments).set(exchange, arguments);
        return next.proceed(exchange);
    }

    /** What is passed on may also be valid without its nulls, or with the defaults that the other system will add. */
    private String problems(Tool tool, Map<String, Object> arguments) {
        SchemaValidator validator = requireNonNull(validators.get(tool.name()));
        String problems = validator.problems(arguments);
        if (problems.isEmpty() || !ArgumentCoercion.passesOn(tool)) {
            return problems;
        }
        return validator
                        .problems(ArgumentCoercion.COMPLETED.of(tool, arguments))
                        .isEmpty()
                ? ""
                : validator.problems(ArgumentCoercion.WITHOUT_NULLS.of(tool, arguments));
    }
}

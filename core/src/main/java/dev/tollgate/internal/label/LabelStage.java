package dev.tollgate.internal.label;

import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.call.Stage;
import java.util.List;
import java.util.stream.Stream;

/** Stores the labels of a result before it leaves, be it an answer or an error. If that fails, the result is dropped. */
public final class LabelStage implements Stage {
    private final LabelSources sources;
    private final LabelMarks marks;
    private final Writer<List<String>> given;

    public LabelStage(LabelSources sources, LabelMarks marks, Writer<List<String>> given) {
        this.sources = sources;
        this.marks = marks;
        this.given = given;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        Preparation first = exchange.preparation();
        // Asked first, since a statement may drop or rename the table that it reads.
        List<Label> labels = sources.of(first);
        ToolResult result = next.proceed(exchange);
        if (exchange.toolRun().isEmpty()
                && result.error().filter(ErrorCode::isRefusal).isPresent()) {
            return result;
        }
        if (!exchange.preparation().equals(first)) {
            labels = Stream.concat(labels.stream(), afterChange(exchange).stream())
                    .distinct()
                    .toList();
        }
        labels.forEach(label -> marks.add(label, exchange.call()));
        given.set(exchange, labels.stream().map(Label::name).sorted().toList());
        return result;
    }

    private List<Label> afterChange(Exchange exchange) {
        try {
            return sources.of(exchange.preparation());
        } catch (ToolException e) {
            return sources.atMost(exchange.call().tool());
        }
    }
}

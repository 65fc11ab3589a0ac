package dev.tollgate.internal.call;

import dev.tollgate.Decision;
import dev.tollgate.Effect;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What a call's tool has asked of a person, and what it was told. */
public final class ToolQuestions {
    public record ToolQuestion(String reason, Effect effect, boolean wantsResult) {}

    private static final Exchange.Key<ToolQuestions> KEY = new Exchange.Key<>(ToolQuestions::new);

    private final Map<ToolQuestion, Decision> answers = new ConcurrentHashMap<>(2);
    private @Nullable ToolQuestion open;

    private ToolQuestions() {}

    public static ToolQuestions of(Exchange exchange) {
        return exchange.state(KEY);
    }

    public Optional<Decision> answerTo(ToolQuestion question) {
        return Optional.ofNullable(answers.get(question));
    }

    public void answer(ToolQuestion question, Decision decision) {
        answers.put(question, decision);
    }

    /** Answers hold only for the arguments that they were given for. */
    public void forgetAnswers() {
        answers.clear();
    }

    public void raise(ToolQuestion question) {
        open = question;
    }

    /** The question that ended the tool's latest run, once. */
    public Optional<ToolQuestion> take() {
        Optional<ToolQuestion> taken = Optional.ofNullable(open);
        open = null;
        return taken;
    }
}

package dev.tollgate.internal.policy;

import dev.cel.common.ast.CelExpr;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Decimals;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a call of one tool costs. Thread-safe. */
public final class CostExpression {
    /** The digits of a double that are more than noise. */
    private static final MathContext DOUBLE_DIGITS = new MathContext(15);

    private final String source;
    private final Tool tool;
    private final CelExpression expression;

    public CostExpression(String source, Tool tool, String key) {
        this.source = source;
        this.tool = tool;
        this.expression = CelExpression.onCost(source, tool, key);
    }

    /** @throws ToolException unless the cost is a number of zero or more */
    public BigDecimal of(Preparation call) {
        RuleFacts facts = new RuleFacts(call, null);
        BigDecimal cost = exact(expression.root(), facts.call()).orElseGet(() -> evaluated(facts));
        if (cost.signum() < 0) {
            throw refusal("is negative");
        }
        if (!Decimals.fits(cost)) {
            throw refusal("can have " + Decimals.LIMIT);
        }
        return Decimals.plain(cost);
    }

    private BigDecimal evaluated(RuleFacts facts) {
        Object value;
        try {
            value = expression.value(facts);
        } catch (IllegalStateException e) {
            throw refusal("cannot be worked out: " + Texts.cut(Texts.reason(e), 300));
        }
        if (!(value instanceof Number number) || !Double.isFinite(number.doubleValue())) {
            throw refusal("is not a number");
        }
        BigDecimal cost = new BigDecimal(number.toString());
        return number instanceof Double ? cost.round(DOUBLE_DIGITS) : cost;
    }

    /** CEL has no decimals, so sums, differences and products of arguments and constants are worked out here. */
    private static Optional<BigDecimal> exact(CelExpr node, ToolCall call) {
        if (node.getKind() == CelExpr.ExprKind.Kind.CONSTANT) {
            return switch (node.constant().getKind()) {
                case INT64_VALUE ->
                    Optional.of(BigDecimal.valueOf(node.constant().int64Value()));
                case DOUBLE_VALUE ->
                    Optional.of(node.constant().doubleValue())
                            .filter(Double::isFinite)
                            .map(BigDecimal::valueOf);
                default -> Optional.empty();
            };
        }
        if (node.getKind() != CelExpr.ExprKind.Kind.CALL) {
            return argument(node, call) instanceof Number number
                    ? Optional.of(new BigDecimal(number.toString()))
                    : Optional.empty();
        }
        List<CelExpr> operands = node.call().args();
        if (operands.size() != 2) {
            return node.call().function().equals("double") ? exact(operands.get(0), call) : Optional.empty();
        }
        return exact(operands.get(0), call)
                .flatMap(left -> exact(operands.get(1), call)
                        .flatMap(right -> switch (node.call().function()) {
                            case "_+_" -> Optional.of(left.add(right));
                            case "_-_" -> Optional.of(left.subtract(right));
                            case "_*_" -> Optional.of(left.multiply(right));
                            default -> Optional.empty();
                        }));
    }

    private static @Nullable Object argument(CelExpr node, ToolCall call) {
        if (node.getKind() == CelExpr.ExprKind.Kind.SELECT && !node.select().testOnly()) {
            return Json.asObject(argument(node.select().operand(), call))
                    .get(node.select().field());
        }
        return node.getKind() == CelExpr.ExprKind.Kind.IDENT
                        && node.ident().name().equals("args")
                ? call.arguments()
                : null;
    }

    private ToolException refusal(String problem) {
        return ToolException.invalidArguments(
                Texts.sentence("The cost of this call of " + tool.name() + ", " + source + ", " + problem)
                        + " Its budget needs a number of zero or more. Correct the call and send it again.");
    }
}

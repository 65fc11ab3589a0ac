package dev.tollgate.internal.policy;

import static dev.tollgate.internal.policy.RuleLint.isVariable;

import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the names that a condition looks for in {@code tables} or {@code sources}. */
final class NamedTables {
    private NamedTables() {}

    /** A list of the only tables that may be used is left out, as a view is not on it and so gets round nothing. */
    static Set<String> in(CelExpr condition, String variable) {
        return nodes(condition)
                .flatMap(node -> {
                    if (isCall(node, "@in") && isVariable(node.call().args().get(1), variable)) {
                        return texts(node.call().args().get(0));
                    }
                    boolean loops = node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION
                            && isVariable(node.comprehension().iterRange(), variable);
                    return loops ? soughtBy(node.comprehension()) : Stream.empty();
                })
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** In {@code all}, a name is sought by a negative test, and in the other macros by a positive one. */
    private static Stream<String> soughtBy(CelExpr.CelComprehension loop) {
        boolean isAll = isCall(loop.loopStep(), "_&&_");
        List<CelExpr> negated = nodes(loop.loopStep())
                .filter(node -> isCall(node, "!_"))
                .map(node -> node.call().args().get(0))
                .toList();
        return nodes(loop.loopStep())
                .filter(test -> isCall(test, "_==_") || isCall(test, "_!=_") || isCall(test, "@in"))
                .filter(test -> test.call().args().stream().anyMatch(side -> isVariable(side, loop.iterVar())))
                .filter(test -> isAll == (isCall(test, "_!=_") != negated.contains(test)))
                .flatMap(NamedTables::texts);
    }

    private static Stream<String> texts(CelExpr root) {
        return nodes(root)
                .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.CONSTANT
                        && node.constant().getKind() == CelConstant.Kind.STRING_VALUE)
                .map(node -> node.constant().stringValue());
    }

    private static boolean isCall(CelExpr node, String function) {
        return node.getKind() == CelExpr.ExprKind.Kind.CALL
                && node.call().function().equals(function);
    }

    private static Stream<CelExpr> nodes(CelExpr root) {
        return CelNavigableExpr.fromExpr(root).allNodes().map(CelNavigableExpr::expr);
    }
}

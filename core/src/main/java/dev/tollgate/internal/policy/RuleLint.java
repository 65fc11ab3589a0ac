package dev.tollgate.internal.policy;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds conditions that compile but can never match, which would leave a guard silently open. */
final class RuleLint {
    private RuleLint() {}

    /** @param tools those that the condition applies to */
    static void check(CelAbstractSyntaxTree tree, List<Tool> tools, boolean moreToCome, String key) {
        CelNavigableAst.fromAst(tree)
                .getRoot()
                .allNodes()
                .map(CelNavigableExpr::expr)
                .forEach(node -> {
                    if (!moreToCome
                            && node.getKind() == CelExpr.ExprKind.Kind.SELECT
                            && isVariable(node.select().operand(), "args")) {
                        checkArgument(node.select().field(), tools, key);
                    } else if (node.getKind() == CelExpr.ExprKind.Kind.CALL
                            && node.call().function().equals("@in")
                            && (isVariable(node.call().args().get(1), "tables")
                                    || isVariable(node.call().args().get(1), "sources"))) {
                        checkTable(node.call().args().get(0), key);
                    }
                });
    }

    static void checkLabels(CelAbstractSyntaxTree tree, List<String> labels, String key) {
        List<CelExpr> nodes = CelNavigableAst.fromAst(tree)
                .getRoot()
                .allNodes()
                .map(CelNavigableExpr::expr)
                .toList();
        if (labels.isEmpty() && nodes.stream().anyMatch(node -> isVariable(node, "seen"))) {
            throw new ConfigException(key, "The rule reads seen, but no label is defined. Add one under \"labels\".");
        }
        Set<String> items = nodes.stream()
                .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION
                        && isVariable(node.comprehension().iterRange(), "seen"))
                .map(node -> node.comprehension().iterVar())
                .collect(Collectors.toSet());
        for (CelExpr node : nodes) {
            if (node.getKind() != CelExpr.ExprKind.Kind.CALL) {
                continue;
            }
            List<CelExpr> sides = node.call().args();
            boolean compares = switch (node.call().function()) {
                case "@in" -> isVariable(sides.get(1), "seen");
                case "_==_", "_!=_" ->
                    items.stream().anyMatch(item -> sides.stream().anyMatch(side -> isVariable(side, item)));
                default -> false;
            };
            for (CelExpr side : compares ? sides : List.<CelExpr>of()) {
                if (side.getKind() == CelExpr.ExprKind.Kind.CONSTANT
                        && side.constant().getKind() == CelConstant.Kind.STRING_VALUE
                        && !labels.contains(side.constant().stringValue())) {
                    throw new ConfigException(
                            key,
                            "There is no label \"" + side.constant().stringValue() + "\". The labels are: "
                                    + String.join(", ", labels) + ".");
                }
            }
        }
    }

    static boolean isVariable(CelExpr node, String name) {
        return node.getKind() == CelExpr.ExprKind.Kind.IDENT
                && node.ident().name().equals(name);
    }

    private static void checkArgument(String name, List<Tool> tools, String key) {
        Set<String> known = new TreeSet<>();
        tools.forEach(tool ->
                known.addAll(Json.asObject(tool.inputSchema().get("properties")).keySet()));
        if (!known.contains(name)
                && tools.stream()
                        .allMatch(
                                tool -> Boolean.FALSE.equals(tool.inputSchema().get("additionalProperties")))) {
            throw new ConfigException(
                    key,
                    "None of the rule's tools has an argument \"" + name + "\"." + Spelling.suggestion(name, known));
        }
    }

    private static void checkTable(CelExpr node, String key) {
        if (node.getKind() == CelExpr.ExprKind.Kind.CONSTANT
                && node.constant().getKind() == CelConstant.Kind.STRING_VALUE) {
            String name = node.constant().stringValue();
            String seen = name.toLowerCase(Locale.ROOT).replaceAll("[\"`]", "");
            if (!seen.equals(name)) {
                throw new ConfigException(
                        key, "Rules see table names in lower case and without quotes. Write '" + seen + "'.");
            }
        }
    }
}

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
                            && isVariable(node.call().args().get(1), "tables")) {
                        checkTable(node.call().args().get(0), key);
                    }
                });
    }

    private static boolean isVariable(CelExpr node, String name) {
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

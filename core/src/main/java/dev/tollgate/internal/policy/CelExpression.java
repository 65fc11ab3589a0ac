package dev.tollgate.internal.policy;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.types.CelKind;
import dev.cel.common.types.ListType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.compiler.CelCompiler;
import dev.cel.compiler.CelCompilerFactory;
import dev.cel.extensions.CelExtensions;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelRuntimeFactory;
import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.internal.text.Texts;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A compiled CEL expression on a call, or on a call and its result. Thread-safe. */
public final class CelExpression {
    private static final int MAX_ITERATIONS = 1_000_000;

    private static final Set<CelKind> NUMBERS = Set.of(CelKind.INT, CelKind.UINT, CelKind.DOUBLE);

    private static final CelOptions OPTIONS = CelOptions.current()
            .enableHeterogeneousNumericComparisons(true)
            .comprehensionMaxIterations(MAX_ITERATIONS)
            .build();

    private static final CelCompiler BEFORE = CelCompilerFactory.standardCelCompilerBuilder()
            .setOptions(OPTIONS)
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addLibraries(CelExtensions.strings())
            .addVar("tool", SimpleType.STRING)
            .addVar("args", MapType.create(SimpleType.STRING, SimpleType.DYN))
            .addVar("principal", MapType.create(SimpleType.STRING, SimpleType.DYN))
            .addVar("writes", SimpleType.BOOL)
            .addVar("run", SimpleType.STRING)
            .addVar("tables", ListType.create(SimpleType.STRING))
            .addVar("sources", ListType.create(SimpleType.STRING))
            .build();

    private static final CelCompiler RULES = BEFORE.toCompilerBuilder()
            .addVar("seen", ListType.create(SimpleType.STRING))
            .build();

    private static final CelRuntime RUNTIME = CelRuntimeFactory.standardCelRuntimeBuilder()
            .setOptions(OPTIONS)
            .addLibraries(CelExtensions.strings())
            .build();

    private final CelAbstractSyntaxTree tree;
    private final CelRuntime.Program program;

    private CelExpression(CelCompiler compiler, String source, List<Tool> tools, String key, boolean isCost) {
        try {
            tree = compiler.compile(source).getAst();
            CelKind kind = tree.getResultType().kind();
            if (kind != CelKind.DYN && !(isCost ? NUMBERS.contains(kind) : kind == CelKind.BOOL)) {
                throw new ConfigException(
                        key,
                        (isCost ? "The cost must be a number" : "The condition must be true or false") + ", but gives "
                                + tree.getResultType().name() + ".");
            }
            program = RUNTIME.createProgram(tree);
        } catch (CelValidationException | CelEvaluationException e) {
            String reason = Texts.reason(e).replaceAll("ERROR: <input>:(\\d+:\\d+): ", "at $1, ");
            throw new ConfigException(
                    key,
                    (isCost ? "The cost" : "The condition") + " does not compile: " + reason
                            + ConditionAdvice.on(source, reason, tools),
                    e);
        }
    }

    /**
     * @param moreToCome whether it may also apply to tools that are not known yet
     * @param key where the source stands in config
     */
    static CelExpression onCall(String source, List<Tool> tools, boolean moreToCome, List<String> labels, String key) {
        CelExpression expression = new CelExpression(RULES, source, tools, key, false);
        RuleLint.checkLabels(expression.tree, labels, key);
        RuleLint.check(expression.tree, tools, moreToCome, key);
        return expression;
    }

    static CelExpression onCost(String source, Tool tool, String key) {
        CelExpression expression = new CelExpression(BEFORE, source, List.of(tool), key, true);
        RuleLint.check(expression.tree, List.of(tool), false, key);
        return expression;
    }

    /** The variables that it reads, and as {@code principal.NAME} the parts of the caller. */
    Set<String> reads() {
        Set<String> names = new HashSet<>();
        CelNavigableAst.fromAst(tree)
                .getRoot()
                .allNodes()
                .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.IDENT)
                .forEach(node -> {
                    String name = node.expr().ident().name();
                    names.add(name);
                    if (name.equals("principal")) {
                        node.parent()
                                .filter(parent -> parent.getKind() == CelExpr.ExprKind.Kind.SELECT)
                                .map(parent -> List.of(parent.expr().select().field()))
                                .orElse(List.of("roles", "claims"))
                                .forEach(part -> names.add("principal." + part));
                    }
                });
        return names;
    }

    CelExpr root() {
        return tree.getExpr();
    }

    public static CelExpression onResult(String source, String key) {
        return new CelExpression(
                BEFORE.toCompilerBuilder().addVar("result", SimpleType.DYN).build(), source, List.of(), key, false);
    }

    /** @throws IllegalStateException if it cannot be evaluated */
    public boolean holds(RuleFacts facts) {
        if (value(facts) instanceof Boolean outcome) {
            return outcome;
        }
        throw new IllegalStateException("it gave neither true nor false");
    }

    /** @throws IllegalStateException if it cannot be evaluated */
    Object value(RuleFacts facts) {
        try {
            return program.eval(facts::variable);
        } catch (CelEvaluationException e) {
            facts.rethrowRefusal();
            throw new IllegalStateException(
                    Texts.reason(e).replaceFirst("^evaluation error[^ ]*( at <input>:\\d+)?:? ", ""), e);
        }
    }
}

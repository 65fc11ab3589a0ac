package dev.tollgate.internal.policy;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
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
import java.util.List;

/** A compiled CEL condition on a call, or on a call and its result. Thread-safe. */
public final class CelExpression {
    private static final int MAX_ITERATIONS = 1_000_000;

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
            .build();

    private static final CelRuntime RUNTIME = CelRuntimeFactory.standardCelRuntimeBuilder()
            .setOptions(OPTIONS)
            .addLibraries(CelExtensions.strings())
            .build();

    private final CelAbstractSyntaxTree tree;
    private final CelRuntime.Program program;

    private CelExpression(CelCompiler compiler, String source, List<Tool> tools, String key) {
        try {
            tree = compiler.compile(source).getAst();
            CelKind kind = tree.getResultType().kind();
            if (kind != CelKind.BOOL && kind != CelKind.DYN) {
                throw new ConfigException(
                        key,
                        "The condition must be true or false, but gives "
                                + tree.getResultType().name() + ".");
            }
            program = RUNTIME.createProgram(tree);
        } catch (CelValidationException | CelEvaluationException e) {
            String reason = Texts.reason(e).replaceAll("ERROR: <input>:(\\d+:\\d+): ", "at $1, ");
            throw new ConfigException(
                    key, "The condition does not compile: " + reason + ConditionAdvice.on(source, reason, tools), e);
        }
    }

    /**
     * @param moreToCome whether it may also apply to tools that are not known yet
     * @param key where the source stands in config
     */
    static CelExpression onCall(String source, List<Tool> tools, boolean moreToCome, String key) {
        CelExpression expression = new CelExpression(BEFORE, source, tools, key);
        RuleLint.check(expression.tree, tools, moreToCome, key);
        return expression;
    }

    public static CelExpression onResult(String source, String key) {
        return new CelExpression(
                BEFORE.toCompilerBuilder().addVar("result", SimpleType.DYN).build(), source, List.of(), key);
    }

    /** @throws IllegalStateException if it cannot be evaluated */
    public boolean holds(RuleFacts facts) {
        try {
            if (program.eval(facts::variable) instanceof Boolean outcome) {
                return outcome;
            }
            throw new IllegalStateException("it gave neither true nor false");
        } catch (CelEvaluationException e) {
            facts.rethrowRefusal();
            throw new IllegalStateException(
                    Texts.reason(e).replaceFirst("^evaluation error[^ ]*( at <input>:\\d+)?:? ", ""), e);
        }
    }
}

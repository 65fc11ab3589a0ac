package dev.tollgate.python.internal.graalpy.patch;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** GraalPy floors the rounded quotient, so that {@code 1 // 0.1} is 10 and disagrees with {@code 1 % 0.1}. */
public final class FloorDivisionPatch {
    private FloorDivisionPatch() {}

    static void define() {
        new ClassPatch("lib.fastpath.PyNumberFloorDivideFastPathsBase", "PyNumberXorFastPathsBase")
                .rewrite("doDD", FloorDivisionPatch::replaceDivision)
                .define();
        for (String node : new String[] {"FloorDivNode", "DivModNode"}) {
            new ClassPatch("builtins.objects.floats.FloatBuiltins$" + node, "PFloat")
                    .rewrite("op", FloorDivisionPatch::replaceDivision)
                    .define();
        }
    }

    /** The whole number that goes with Python's remainder, which is exact and has the sign of the divisor. */
    public static double quotient(double dividend, double divisor) {
        double remainder = dividend % divisor;
        double whole = Math.rint((dividend - remainder) / divisor);
        if (remainder != 0 && (remainder < 0) != (divisor < 0)) {
            whole--;
        }
        return whole == 0 ? Math.copySign(0, dividend / divisor) : whole;
    }

    /** The {@code floor} that follows the division stays, and changes nothing. */
    private static MethodVisitor replaceDivision(MethodVisitor body, String descriptor) {
        return new MethodVisitor(Opcodes.ASM9, body) {
            @Override
            public void visitInsn(int opcode) {
                if (opcode == Opcodes.DDIV) {
                    String owner = Type.getInternalName(FloorDivisionPatch.class);
                    super.visitMethodInsn(Opcodes.INVOKESTATIC, owner, "quotient", "(DD)D", false);
                } else {
                    super.visitInsn(opcode);
                }
            }
        };
    }
}

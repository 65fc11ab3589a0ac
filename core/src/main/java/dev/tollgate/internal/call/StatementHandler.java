package dev.tollgate.internal.call;

import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import java.util.Map;

/** The handler of a tool whose arguments decide whether a call changes anything. Both may refuse the call. */
public interface StatementHandler extends Tool.Handler {
    boolean changesData(Map<String, Object> arguments);

    /** For a call that changes data. It returns within seconds, and changes nothing. */
    WritePreview preview(ToolCall call);

    /** What rules see as {@code writes}. */
    static boolean writes(Tool tool, Map<String, Object> arguments) {
        return !tool.isReadOnly()
                && (!(tool.handler() instanceof StatementHandler statements) || statements.changesData(arguments));
    }
}

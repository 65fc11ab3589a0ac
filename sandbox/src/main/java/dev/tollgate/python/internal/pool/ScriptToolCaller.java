package dev.tollgate.python.internal.pool;

/** Whoever waits for a script. */
public interface ScriptToolCaller {
    /** Follows no output, and offers no tools. */
    ScriptToolCaller SILENT = new ScriptToolCaller() {
        @Override
        public void printed(String line, boolean toStderr) {}

        @Override
        public String callTool(String request) {
            return "{\"code\":\"unknown_tool\",\"message\":\"Scripts can call no tools here.\"}";
        }
    };

    /** Takes a line as soon as the script has printed it. */
    void printed(String line, boolean toStderr);

    /** Answers a script's call of a tool, as JSON. Runs on a thread of its own, which is interrupted if the script ends. */
    String callTool(String request);
}

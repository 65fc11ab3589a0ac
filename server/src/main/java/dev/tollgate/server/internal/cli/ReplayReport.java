package dev.tollgate.server.internal.cli;

import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What {@code policy replay} prints. */
final class ReplayReport {
    private static final int MAX_ROWS = 1000;

    private final Terminal terminal;
    private final boolean json;
    private final List<Map<String, Object>> changedRows = new ArrayList<>();
    private final List<Map<String, Object>> unjudgedRows = new ArrayList<>();
    private long same;
    private long changed;
    private long unjudged;

    ReplayReport(Terminal terminal, boolean json) {
        this.terminal = terminal;
        this.json = json;
    }

    void add(Map<String, Object> finding) {
        if (finding.containsKey("unjudged")) {
            unjudged++;
            show(finding, unjudgedRows);
        } else if (Json.string(finding, "was").equals(finding.get("now"))) {
            same++;
        } else {
            changed++;
            show(finding, changedRows);
        }
    }

    /** Returns whether any verdict would change. */
    boolean finish() {
        if (!changedRows.isEmpty()) {
            terminal.rows(changedRows, false, "", "sequence", "time", "principal", "tool", "was", "now", "rule");
            terminal.line("");
        }
        if (!unjudgedRows.isEmpty()) {
            terminal.rows(unjudgedRows, false, "", "sequence", "time", "principal", "tool", "was", "unjudged");
            terminal.line("");
        }
        if (!json) {
            terminal.line(changed + " would change, " + same + " would not, and " + unjudged + " cannot be judged."
                    + (Math.max(changed, unjudged) > MAX_ROWS
                            ? " A table shows its first " + MAX_ROWS + "; --json prints all."
                            : ""));
        }
        terminal.writer().flush();
        return changed > 0;
    }

    private void show(Map<String, Object> finding, List<Map<String, Object>> rows) {
        if (json) {
            terminal.rows(List.of(finding), true, "");
        } else if (rows.size() < MAX_ROWS) {
            rows.add(finding);
        }
    }
}

package dev.tollgate.internal.policy;

import dev.tollgate.Tool;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Points out the views and models that get round a rule on {@code tables}. */
final class TableRuleAdvice {
    private static final int MAX_LISTED_LENGTH = 300;

    /** @param covered the names that the rule also seeks in {@code sources} */
    private record TableRule(String name, Set<String> tables, Set<String> covered, List<Tool> tools) {}

    private final List<TableRule> rules = new ArrayList<>();

    void add(String rule, CelExpression condition, List<Tool> tools) {
        Set<String> tables = NamedTables.in(condition.root(), "tables");
        if (!tables.isEmpty()) {
            rules.add(new TableRule(rule, tables, NamedTables.in(condition.root(), "sources"), tools));
        }
    }

    boolean isEmpty() {
        return rules.isEmpty();
    }

    List<String> warnings() {
        Map<String, Map<String, List<String>>> knownByTool = new HashMap<>();
        List<String> warnings = new ArrayList<>();
        for (TableRule rule : rules) {
            for (String table : rule.tables()) {
                List<String> others = rule.tools().stream()
                        .flatMap(tool ->
                                showing(table, knownByTool.computeIfAbsent(tool.name(), name -> tool.knownTables())))
                        .filter(other -> !rule.tables().contains(other))
                        .distinct()
                        .sorted()
                        .toList();
                if (!others.isEmpty() && !rule.covered().contains(table)) {
                    warnings.add("The rule \"" + rule.name() + "\" looks for '" + table
                            + "' in tables, so it misses a call that reads that table through "
                            + Texts.cut(String.join(", ", others), MAX_LISTED_LENGTH)
                            + ". Write sources in place of tables.");
                }
            }
        }
        return warnings;
    }

    private static Stream<String> showing(String table, Map<String, List<String>> known) {
        return known.entrySet().stream()
                .filter(other -> other.getValue().contains(table)
                        || (other.getValue().contains(Preparation.ANY_TABLE) && known.containsKey(table)))
                .map(Map.Entry::getKey);
    }
}

package dev.tollgate.internal.label;

import java.util.List;
import java.util.Map;

/** The handler of a tool that can tell which tables lie behind those that a call names, such as a view's. */
public interface TableLineage {
    /** Stands for every table, where the tool cannot tell. */
    String ANY = "*";

    List<String> tablesBehind(Map<String, Object> arguments);

    /** All that a label could name. */
    List<String> knownTables();
}

package dev.tollgate.sql.internal.syntax;

/** Where the reading stands within one pair of brackets. */
public final class BracketLevel {
    /** The word before the bracket, until a query shows that this is no call. */
    public String function;
    /** The keyword that opened the current clause; {@code from} for any list of tables, and {@code on} within one. */
    public String clause = "";
    /** Whether only a subquery can bring a table in here, so that words need no meaning: a window, or TRIM's bracket. */
    public boolean onlyValues;
    /** Whether the next {@code =} assigns to a column. */
    public boolean assigning;

    public boolean inInterval;
    public int openCases;

    public BracketLevel(String function) {
        this.function = function;
    }

    public boolean listsTables() {
        return clause.equals("from");
    }

    /** Follows a keyword or a comma. */
    public void pass(String word) {
        switch (word) {
            case "select", "table", "union", "intersect", "except", "join" -> {
                function = "";
                onlyValues = false;
                clause = word.equals("table") || word.equals("join") ? "from" : "select";
            }
            case "from", "update", "merge" -> clause = "from";
            case "on" -> clause = listsTables() ? "on" : clause;
            case "," -> clause = clause.equals("on") ? "from" : clause;
            case "where",
                    "group",
                    "having",
                    "window",
                    "order",
                    "limit",
                    "set",
                    "values",
                    "returning",
                    "with",
                    "insert",
                    "delete" -> clause = word;
            default -> {}
        }
        if (word.equals("set") || word.equals(",")) {
            assigning = clause.equals("set");
        }
    }
}

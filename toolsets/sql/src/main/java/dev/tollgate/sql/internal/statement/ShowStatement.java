package dev.tollgate.sql.internal.statement;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A SHOW, DESCRIBE or PRAGMA that the catalog answers, on any engine.
 *
 * @param table the parts of its name; empty for a subject that takes none
 * @param schema the one whose tables are asked for, or empty
 * @param like the pattern for the names of the rows
 */
public record ShowStatement(Subject subject, List<SqlToken> table, String schema, String like) {
    private static final String ALL = "%";
    private static final Set<String> ADJECTIVES = Set.of("full", "extended", "all");
    private static final Map<String, Subject> SHOWN = Map.of(
            "tables", Subject.TABLES,
            "databases", Subject.DATABASES,
            "schemas", Subject.SCHEMAS,
            "columns", Subject.COLUMNS,
            "fields", Subject.COLUMNS,
            "index", Subject.INDEXES,
            "indexes", Subject.INDEXES,
            "keys", Subject.INDEXES);
    private static final Map<String, Subject> PRAGMAS = Map.of(
            "table_info", Subject.COLUMNS,
            "table_xinfo", Subject.COLUMNS,
            "index_list", Subject.INDEXES,
            "foreign_key_list", Subject.FOREIGN_KEYS);

    public enum Subject {
        TABLES,
        DATABASES,
        SCHEMAS,
        COLUMNS,
        INDEXES,
        FOREIGN_KEYS,
        DEFINITION
    }

    /** @throws ToolException for a SHOW of anything else */
    public static Optional<ShowStatement> of(SqlText sql) {
        return switch (sql.at(0).word()) {
            case "describe", "desc" -> about(Subject.COLUMNS, sql, 1);
            case "pragma" -> pragma(sql, sql.at(1).is("main") && sql.at(2).is(".") ? 3 : 1);
            case "show" ->
                Optional.of(show(sql)
                        .orElseThrow(() -> new ToolException(
                                ErrorCode.DENIED,
                                "This SHOW is not allowed. Send SHOW TABLES, DATABASES, SCHEMAS, COLUMNS FROM t, INDEX"
                                        + " FROM t or CREATE TABLE t, with LIKE if you wish but without WHERE.")));
            default -> Optional.empty();
        };
    }

    private static Optional<ShowStatement> about(Subject subject, SqlText sql, int name) {
        return sql.at(name).isName() && sql.endOfName(name) == sql.size() - 1
                ? Optional.of(new ShowStatement(subject, sql.name(name, sql.size() - 1), "", ALL))
                : Optional.empty();
    }

    private static Optional<ShowStatement> pragma(SqlText sql, int word) {
        if (word == sql.size() - 1
                && (sql.at(word).is("table_list") || sql.at(word).is("show_tables"))) {
            return Optional.of(new ShowStatement(Subject.TABLES, List.of(), "", ALL));
        }
        Subject subject = PRAGMAS.get(sql.at(word).word());
        boolean argument = sql.at(word + 1).is("(")
                ? sql.size() == word + 4
                : sql.at(word + 1).is("=") && sql.size() == word + 3;
        SqlToken name = sql.at(word + 2);
        return subject != null && argument && (name.isName() || isPlainString(name))
                ? Optional.of(new ShowStatement(subject, List.of(name.isName() ? name : name.asName()), "", ALL))
                : Optional.empty();
    }

    private static Optional<ShowStatement> show(SqlText sql) {
        if (sql.at(1).is("create") && (sql.at(2).is("table") || sql.at(2).is("view"))) {
            return about(Subject.DEFINITION, sql, 3);
        }
        int next = 1;
        while (ADJECTIVES.contains(sql.at(next).word())) {
            next++;
        }
        boolean status = sql.at(next).is("table") && sql.at(next + 1).is("status");
        Subject subject = status ? Subject.TABLES : SHOWN.get(sql.at(next).word());
        next += status ? 2 : 1;
        List<SqlToken> name = new ArrayList<>();
        // In FROM t FROM db, the later name comes first.
        while ((sql.at(next).is("from") || sql.at(next).is("in"))
                && sql.at(next + 1).isName()) {
            name.addAll(0, sql.name(next + 1, sql.endOfName(next + 1)));
            next = sql.endOfName(next + 1) + 1;
        }
        String like = ALL;
        if (sql.at(next).is("like") && isPlainString(sql.at(next + 1))) {
            like = sql.at(next + 1).asName().text();
            next += 2;
        }
        boolean ofTable = subject == Subject.COLUMNS || subject == Subject.INDEXES;
        if (subject == null
                || next < sql.size()
                || (ofTable ? name.isEmpty() : name.size() > (subject == Subject.TABLES ? 1 : 0))) {
            return Optional.empty();
        }
        String schema = ofTable || name.isEmpty() ? "" : sql.dialect().key(name.get(0));
        return Optional.of(new ShowStatement(subject, ofTable ? name : List.of(), schema, like));
    }

    private static boolean isPlainString(SqlToken token) {
        return token.kind() == SqlToken.Kind.STRING
                && (token.text().startsWith("'") || token.text().startsWith("\""));
    }

    /** Whether a name fits the LIKE pattern, in any case. */
    public boolean matches(String name) {
        // fits[n]: whether the pattern so far matches the first n characters.
        boolean[] fits = new boolean[name.length() + 1];
        fits[0] = true;
        for (int i = 0; i < like.length(); i++) {
            boolean escaped = like.charAt(i) == '\\' && i + 1 < like.length();
            i += escaped ? 1 : 0;
            if (!escaped && like.charAt(i) == '%') {
                for (int n = 1; n < fits.length; n++) {
                    fits[n] |= fits[n - 1];
                }
                continue;
            }
            for (int n = name.length(); n > 0; n--) {
                fits[n] = fits[n - 1]
                        && ((!escaped && like.charAt(i) == '_') || like.regionMatches(true, i, name, n - 1, 1));
            }
            fits[0] = false;
        }
        return fits[name.length()];
    }
}

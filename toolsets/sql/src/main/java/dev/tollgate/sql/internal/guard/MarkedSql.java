package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A text as the driver takes it.
 *
 * @param text with a placeholder for each of the parameters
 */
public record MarkedSql(String text, List<String> parameters) {
    /** @param names those that stand in the text as {@code :name} */
    public static MarkedSql of(String text, Set<String> names, SqlDialect dialect, EngineRules engine) {
        if (names.isEmpty()) {
            return new MarkedSql(text, List.of());
        }
        SqlText sql = SqlLexer.read(text, dialect, names);
        List<String> parameters = new ArrayList<>();
        List<Edit> edits = new ArrayList<>();
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.kind() == SqlToken.Kind.PARAMETER) {
                parameters.add(token.text());
                edits.add(new Edit(i, i, engine.placeholder(sql, i, parameters.size())));
            } else if (token.kind() == SqlToken.Kind.OPERATOR && token.text().contains("?")) {
                edits.add(new Edit(i, i, token.text().replace("?", "??")));
            }
        }
        return parameters.isEmpty() ? new MarkedSql(text, List.of()) : new MarkedSql(sql.edited(edits), parameters);
    }

    /** What to bind, in order. */
    public List<Object> values(Map<String, Object> byName) {
        return parameters.stream().map(name -> requireNonNull(byName.get(name))).toList();
    }
}

package dev.tollgate.sql.internal.syntax;

import dev.tollgate.sql.internal.syntax.SqlToken.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** SQLite takes a string for a name where no value can stand. One that is missed here is refused by the walk. */
final class StringNames {
    private static final Set<String> BEFORE_NAME = Set.of(".", "in", "into", "as");
    private static final Set<String> BEFORE_JOINS = Set.of("from", "join", ",", "(");

    private StringNames() {}

    static void mark(List<SqlToken> tokens) {
        Deque<BracketLevel> outer = new ArrayDeque<>();
        BracketLevel level = new BracketLevel("");
        SqlToken before = SqlToken.NONE;
        for (int i = 0; i < tokens.size(); i++) {
            SqlToken token = tokens.get(i);
            if (token.is("(")) {
                outer.push(level);
                boolean joins = level.listsTables() && BEFORE_JOINS.contains(before.word());
                level = new BracketLevel("");
                level.pass(joins ? "from" : "");
            } else if (token.is(")")) {
                level = outer.pop();
            } else if (token.kind() != Kind.STRING) {
                level.pass(before.is("distinct") ? "" : token.word());
            } else if (token.text().startsWith("'")
                    && (level.listsTables()
                            || level.clause.equals("with")
                            || BEFORE_NAME.contains(before.word())
                            || (i + 1 < tokens.size() && tokens.get(i + 1).is(".")))) {
                tokens.set(i, token.asName());
            }
            before = token;
        }
    }
}

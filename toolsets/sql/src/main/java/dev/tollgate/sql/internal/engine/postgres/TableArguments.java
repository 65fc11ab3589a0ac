package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The tables that PostgreSQL's size functions take as strings. */
final class TableArguments {
    private static final Set<String> OF_TABLES =
            Set.of("pg_total_relation_size", "pg_relation_size", "pg_table_size", "pg_indexes_size");
    private static final String OF_DATABASE = "pg_database_size";

    private TableArguments() {}

    static boolean isSizeFunction(String name) {
        return OF_TABLES.contains(name) || name.equals(OF_DATABASE);
    }

    /**
     * Whether the type at a token is that of {@code pg_table_size('pet'::regclass)}. Anywhere else, a value of that type
     * would turn its neighbours into look-ups of any table.
     */
    static boolean castsLiteral(SqlText sql, int type) {
        return sql.at(type).is("regclass")
                && sql.at(type - 1).is("::")
                && sql.at(type - 3).is("(")
                && OF_TABLES.contains(sql.at(type - 4).word())
                && (sql.at(type + 1).is(")") || sql.at(type + 1).is(","))
                && name(sql, type - 2).isPresent();
    }

    /**
     * @param resolve gives the allowed table of a name
     * @throws ToolException if a size could be that of something which is not allowed
     */
    static List<Table> of(BoundStatement statement, Function<List<SqlToken>, Table> resolve) {
        if (statement.model().names().calls().stream().noneMatch(call -> isSizeFunction(call.name()))) {
            return List.of();
        }
        SqlText sql = statement.sql();
        VisibleCatalog access = statement.access();
        boolean restricted = access.hidesTables();
        List<Table> tables = new ArrayList<>();
        for (int i = 0; i < sql.size(); i++) {
            String word = sql.at(i).isName() ? sql.at(i).lowerText() : "";
            boolean cast = castsLiteral(sql, i + 4);
            if (!isSizeFunction(word)
                    || !sql.at(i + 1).is("(")
                    || (!cast && access.rules().listsFunction("pg_catalog", word, true))) {
                continue;
            }
            boolean alone = cast || sql.at(i + 3).is(")") || sql.at(i + 3).is(",");
            Optional<List<SqlToken>> name = OF_TABLES.contains(word) && alone ? name(sql, i + 2) : Optional.empty();
            if (!restricted) {
                name.flatMap(access.catalog()::resolve).ifPresent(tables::add);
            } else if (name.isPresent()) {
                tables.add(resolve.apply(name.get()));
            } else {
                throw new ToolException(
                        ErrorCode.DENIED,
                        "Only some tables are available, so ask for the size of each by its name:"
                                + " pg_total_relation_size('orders').");
            }
        }
        return tables;
    }

    /** The dotted name in a plain string, if PostgreSQL is sure to read it as the lexer does. */
    private static Optional<List<SqlToken>> name(SqlText sql, int index) {
        SqlToken string = sql.at(index);
        if (string.kind() != SqlToken.Kind.STRING
                || string.text().length() > 500
                || !string.text()
                        .matches("'(?:(?:[\\p{L}_][\\p{L}\\d_]*+|\"[^\"'\\\\]++\")(?:\\.(?!')|(?='))){1,3}'")) {
            return Optional.empty();
        }
        SqlText name = SqlLexer.read(string.asName().text(), sql.dialect(), Set.of());
        return Optional.of(name.name(0, name.size() - 1));
    }
}

package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.result.SqlValues;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Describes a result by the names that the driver has for its types. */
public final class ResultColumns {
    private ResultColumns() {}

    public static List<SqlAnswer.Column> of(ResultSet result, Function<String, SqlValues.Reader> readers)
            throws SQLException {
        ResultSetMetaData meta = result.getMetaData();
        List<SqlAnswer.Column> columns = new ArrayList<>();
        for (int i = 1; i <= meta.getColumnCount(); i++) {
            String type = meta.getColumnTypeName(i);
            columns.add(new SqlAnswer.Column(meta.getColumnLabel(i), type, readers.apply(type)));
        }
        return columns;
    }

    /** The text of a row's last column, which is where most engines put a plan. */
    public static String last(ResultSet row) throws SQLException {
        return JdbcRows.text(row, row.getMetaData().getColumnCount());
    }
}

package dev.tollgate.sql.internal.engine.postgres;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.result.SqlValues;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TypeInfo;
import org.postgresql.jdbc.PgResultSet;

/** Describes a result without the driver's metadata, which would query the server only to call some integers serial. */
final class PostgresColumns {
    private PostgresColumns() {}

    static List<SqlAnswer.Column> of(ResultSet result) throws SQLException {
        PgResultSet rows = result.unwrap(PgResultSet.class);
        TypeInfo types =
                rows.getStatement().getConnection().unwrap(BaseConnection.class).getTypeInfo();
        ResultSetMetaData meta = result.getMetaData();
        List<SqlAnswer.Column> columns = new ArrayList<>();
        for (int i = 1; i <= meta.getColumnCount(); i++) {
            int oid = rows.getColumnOID(i);
            String type = requireNonNullElse(types.getPGType(oid), "unknown");
            // A type's name only hints at an array. The driver asks once for its element, whose separator may be a
            // colon.
            boolean array = (type.startsWith("_") || type.contains("\".\"_")) && types.getSQLType(oid) == Types.ARRAY;
            columns.add(new SqlAnswer.Column(
                    meta.getColumnLabel(i),
                    type,
                    SqlValues.fromText(
                            array
                                    ? PostgresText.arrayOf(type.substring(1), types.getArrayDelimiter(oid))
                                    : PostgresText.converter(type))));
        }
        return columns;
    }
}

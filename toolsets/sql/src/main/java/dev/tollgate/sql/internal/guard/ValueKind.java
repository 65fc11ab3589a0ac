package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The groups of types whose values compare with each other, and with fitting literals, without fail. */
public enum ValueKind {
    WHOLE("(u?(tiny|small|medium|big)?int(eger|[248])?|hugeint)(\\(\\d+\\))?( unsigned)?( zerofill)?"),
    DECIMAL("(numeric|decimal)(\\([\\d, ]+\\))?( unsigned)?( zerofill)?"),
    FLOATING("(real|float[48]?|double( precision)?)(\\([\\d, ]+\\))?( unsigned)?"),
    TEXT("((tiny|medium|long)?text|(var|bp)?char|character( varying)?)(\\(\\d+\\))?"),
    DATE("date"),
    TIMESTAMP("(datetime|timestamp(tz)?)(\\(\\d+\\))?( with(out)? time zone)?"),
    UUID("uuid"),
    BOOLEAN("bool(ean)?"),
    ENUM(null),
    /** The engine compares anything with anything. */
    ANY(null),
    OTHER(null);

    private final @Nullable Pattern types;

    ValueKind(@Nullable String types) {
        this.types = types == null ? null : Pattern.compile(types, Pattern.CASE_INSENSITIVE);
    }

    /** By the name of a type, as a catalog or a driver spells it. */
    public static ValueKind of(String type) {
        for (ValueKind kind : values()) {
            if (kind.types != null && kind.types.matcher(type).matches()) {
                return kind;
            }
        }
        return OTHER;
    }

    public static ValueKind of(Table.Column column) {
        String type = column.valueType();
        return !column.labels().isEmpty() && !type.endsWith("]") ? ENUM : of(type);
    }

    public boolean isNumber() {
        return this == WHOLE || this == DECIMAL || this == FLOATING;
    }

    /**
     * Whether what a mask of one kind shows in a column of this kind can be recognised when it is written back. Bytes,
     * JSON, arrays, times and floating-point numbers are changed by too many drivers on their way.
     */
    public boolean recognises(ValueKind shown) {
        return switch (this) {
            case TEXT -> shown == TEXT || shown == WHOLE || shown == DECIMAL;
            case WHOLE, DECIMAL -> shown.isNumber();
            case DATE, ENUM, UUID, BOOLEAN -> shown == this;
            case FLOATING, TIMESTAMP, ANY, OTHER -> false;
        };
    }

    /** The kind of what a column's mask shows, given its type. */
    public static ValueKind ofShown(Table.Column column, String type) {
        boolean columnsOwn = type.isEmpty() || type.equalsIgnoreCase(column.valueType());
        return columnsOwn ? of(column) : of(type);
    }
}

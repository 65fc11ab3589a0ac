package dev.tollgate.sql.internal.catalog;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A table or view, by its stored names.
 *
 * @param schema empty where the engine has none
 * @param parents the tables that this one is a partition of, or inherits from, each as schema and name
 * @param derived whether its rows come from other tables, as those of a view do
 * @param identity how its stamp starts while it is the table that was listed
 * @param warning what a reader of its rows should know, or empty
 */
public record Table(
        String schema,
        String name,
        String kind,
        String comment,
        Origin origin,
        List<List<String>> parents,
        boolean derived,
        String identity,
        String warning) {
    /** A name is unique in its catalog. */
    @Override
    public int hashCode() {
        return 31 * schema.hashCode() + name.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Table table && schema.equals(table.schema) && name.equals(table.name);
    }

    /** In the place of a warning that may quote what the caller must not see. */
    public static final String VAGUE_WARNING = "A file may have been misread. Tell the operator to run: tollgate check";

    /** The kind of a data file that could not be read. Its warning says why. */
    public static final String UNREADABLE = "unreadable";

    public enum Origin {
        USER,
        /** In another database of the same server. */
        NEIGHBOUR,
        /** A catalog view that holds only the structure of the database. */
        STRUCTURE,
        /** Any other table of the engine itself; these hold passwords, statistics and others' queries. */
        SYSTEM
    }

    /**
     * @param primary whether it is part of the primary key; known only for PostgreSQL
     * @param baseType what a domain, or an array of one, comes down to; else empty
     * @param labels those of an enum, also one behind domains and arrays
     */
    public record Column(
            String name,
            String type,
            boolean nullable,
            @Nullable String defaultValue,
            String comment,
            boolean primary,
            String baseType,
            List<String> labels,
            Set<Mark> marks) {
        /** The type of its values: that beneath a domain, or else its own. */
        public String valueType() {
            return baseType.isEmpty() ? type : baseType;
        }
    }

    public enum Mark {
        /** The engine gives its value, and a write cannot. */
        GENERATED,
        AUTO_INCREMENT,
        /** The engine leaves it out of {@code *}. */
        INVISIBLE,
        /** A comparison with another text may fail on its collation. */
        OWN_COLLATION
    }

    /** @param target the schema and name that a foreign key refers to */
    public record Key(Kind kind, List<String> columns, List<String> target, List<String> targetColumns) {
        public enum Kind {
            PRIMARY,
            UNIQUE,
            FOREIGN
        }
    }
}

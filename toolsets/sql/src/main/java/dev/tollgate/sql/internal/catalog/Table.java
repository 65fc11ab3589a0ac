package dev.tollgate.sql.internal.catalog;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table or view, by its stored names.
 *
 * @param schema empty where the engine has none
 * @param parent the schema and name of each table that this one is a partition of, or inherits from, in turn
 * @param warning what a reader of its rows should know, or empty
 */
public record Table(
        String schema, String name, String kind, String comment, Origin origin, List<String> parent, String warning) {
    /** In the place of a warning that may quote what the caller must not see. */
    public static final String VAGUE_WARNING = "A file may have been misread. Tell the operator to run: tollgate check";

    /** The kind of a data file that could not be read. Its warning says why. */
    public static final String UNREADABLE = "unreadable";

    /** Each as schema and name. */
    public Stream<List<String>> parents() {
        return IntStream.range(0, parent.size() / 2).mapToObj(i -> parent.subList(2 * i, 2 * i + 2));
    }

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
            Set<Mark> marks) {}

    public enum Mark {
        /** The engine gives its value, and a write cannot. */
        GENERATED,
        AUTO_INCREMENT,
        /** MySQL leaves it out of {@code *}. */
        INVISIBLE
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

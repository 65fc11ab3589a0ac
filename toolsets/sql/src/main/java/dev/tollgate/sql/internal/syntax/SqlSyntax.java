package dev.tollgate.sql.internal.syntax;

import java.util.Set;

/** How an engine, in its current mode, reads text and names. Each engine answers every question itself. */
public interface SqlSyntax {
    enum Feature {
        /** {@code $tag$...$tag$}. */
        DOLLAR_QUOTES,
        /** {@code E'...'} and {@code U&'...'}. A string that follows another inherits its escapes. */
        ESCAPE_STRINGS,
        /** {@code U&"..."}. */
        UNICODE_NAMES,
        /** {@code B'01'}. */
        BIT_STRINGS,
        /** {@code N'...'}. */
        NATIONAL_STRINGS,
        BACKSLASH_ESCAPES,
        DOUBLE_QUOTED_STRINGS,
        /** A string is a name where no value can stand. */
        STRINGS_AS_NAMES,
        /** Prefixes and backslashes may mean anything, so they are refused. */
        UNKNOWN_STRING_RULES,
        NESTED_COMMENTS,
        RETURN_ENDS_COMMENT,
        HASH_COMMENTS,
        /** Two minus signs start a comment only before a space. */
        SPACE_AFTER_DASHES,
        EXECUTABLE_COMMENTS,
        BACKTICK_NAMES,
        SQUARE_BRACKET_NAMES,
        /** {@code 2nd} is a name, and numbers have no underscores. */
        DIGITS_START_NAMES,
        /** Square brackets, slices and {@code ::}. */
        SUBSCRIPTS_AND_COLONS,
        /** <code>{a: 1}</code>. */
        STRUCT_BRACES,
        /** Any run of operator characters is one operator, also in {@code OPERATOR(...)} and after {@code USING}. */
        FREE_OPERATORS,
        /** {@code ||} may bind as weakly as {@code OR}. */
        PIPES_MEAN_OR,
        /** {@code ONLY t} and {@code t *}. */
        INHERITANCE_MARKS,
        /** A keyword may label a column without {@code AS}. */
        BARE_KEYWORD_LABELS,
        EMPTY_SELECT_LISTS,
        /** Any name before a string is its type. */
        TYPED_LITERALS,
        /** Such a type may have modifiers and several words. */
        LONG_TYPED_LITERALS,
        /** {@code INTERVAL} takes an expression and a unit. */
        INTERVAL_EXPRESSIONS,
        /** A function in FROM may declare columns with types, or stand in {@code ROWS FROM}. */
        RECORD_FUNCTIONS,
        /** {@code USING (id) AS j}. */
        JOIN_USING_ALIASES,
        /** {@code INSERT(...)} and {@code DEFAULT(...)} may be functions. */
        KEYWORD_FUNCTIONS,
        /** {@code VALUES(column)} in an upsert, and {@code VALUE} for {@code VALUES}. */
        VALUES_FUNCTION,
        /** Words such as {@code LOW_PRIORITY} and {@code IGNORE} after the verb. */
        STATEMENT_MODIFIERS,
        /** {@code USE INDEX (...)}. */
        INDEX_HINTS,
        INDEXED_BY,
        /** {@code t PARTITION (p0)}. */
        PARTITION_LISTS,
        /** No alias can be called {@code TABLESAMPLE}. */
        RESERVED_TABLESAMPLE,
        /** A subquery cannot be sampled. */
        SAMPLES_NEED_A_TABLE,
        /** A lone table may stand in extra brackets, but a lone subquery may not. */
        BRACKETS_ONLY_AROUND_TABLES,
        /** An UPDATE or DELETE may change each table of a join. */
        MULTI_TABLE_WRITES,
        /** {@code min} and {@code max} of several values are no aggregates. */
        SCALAR_MIN_AND_MAX,
        /** {@code x IN t}. */
        IN_TABLE,
        LATERAL,
        FULL_JOINS,
        /** Queries such as {@code SUMMARIZE t} take a table without FROM. */
        TABLES_WITHOUT_FROM,
        /** {@code FROM DUAL} reads no table. */
        DUAL_TABLE,
        /** A CTE may see itself without {@code RECURSIVE}. */
        IMPLICIT_RECURSION,
        /** Some CTEs are dropped or hidden without an error, and their names then mean tables. */
        CTES_MAY_BE_LOST,
        /** No name is sure to mean a CTE. */
        UNKNOWN_CTE_SCOPES,
        /** {@code database.table} finds a table of the default schema. */
        DATABASE_BEFORE_TABLE,
        SCHEMAS_ARE_DATABASES,
        /** Case is ignored in this one schema, whatever the folding. */
        CASELESS_INFORMATION_SCHEMA,
        /** Case is ignored in the names of columns, whatever the folding. */
        CASELESS_COLUMNS
    }

    /** What happens to the name of a table before it is compared. */
    enum Folding {
        LOWER_UNLESS_QUOTED,
        UPPER_UNLESS_QUOTED,
        IGNORE_CASE,
        EXACT
    }

    /** Answer with a switch that has no default, so that a new feature needs an answer too. */
    boolean has(Feature feature);

    Folding folding();

    char nameQuote();

    /** The bytes to which the engine silently cuts a name. */
    int longestName();

    /** The parser's keywords that this engine also takes for names. */
    Set<String> softKeywords();

    /** The words that this engine reads as modifiers of the table that follows. */
    Set<String> tableModifiers();
}

package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.util.Set;

/** DuckDB's syntax, which no setting changes. */
public record DuckDbSyntax() implements SqlSyntax {
    private static final Set<String> SOFT_KEYWORDS =
            Set.of("by", "between", "exists", "values", "insert", "update", "set", "delete");
    private static final Set<String> TABLE_MODIFIERS = Set.of("only", "lateral");

    @Override
    public boolean has(Feature feature) {
        return switch (feature) {
            case DOLLAR_QUOTES,
                    ESCAPE_STRINGS,
                    BIT_STRINGS,
                    NATIONAL_STRINGS,
                    NESTED_COMMENTS,
                    RETURN_ENDS_COMMENT,
                    SUBSCRIPTS_AND_COLONS,
                    STRUCT_BRACES,
                    FREE_OPERATORS,
                    INHERITANCE_MARKS,
                    BARE_KEYWORD_LABELS,
                    EMPTY_SELECT_LISTS,
                    TYPED_LITERALS,
                    INTERVAL_EXPRESSIONS,
                    RECORD_FUNCTIONS,
                    JOIN_USING_ALIASES,
                    RESERVED_TABLESAMPLE,
                    LATERAL,
                    FULL_JOINS,
                    TABLES_WITHOUT_FROM,
                    DATABASE_BEFORE_TABLE,
                    CASELESS_COLUMNS -> true;
            case UNICODE_NAMES,
                    BACKSLASH_ESCAPES,
                    DOUBLE_QUOTED_STRINGS,
                    STRINGS_AS_NAMES,
                    UNKNOWN_STRING_RULES,
                    HASH_COMMENTS,
                    SPACE_AFTER_DASHES,
                    EXECUTABLE_COMMENTS,
                    BACKTICK_NAMES,
                    SQUARE_BRACKET_NAMES,
                    DIGITS_START_NAMES,
                    PIPES_MEAN_OR,
                    LONG_TYPED_LITERALS,
                    KEYWORD_FUNCTIONS,
                    VALUES_FUNCTION,
                    STATEMENT_MODIFIERS,
                    INDEX_HINTS,
                    INDEXED_BY,
                    PARTITION_LISTS,
                    SAMPLES_NEED_A_TABLE,
                    BRACKETS_ONLY_AROUND_TABLES,
                    MULTI_TABLE_WRITES,
                    SCALAR_MIN_AND_MAX,
                    IN_TABLE,
                    DUAL_TABLE,
                    IMPLICIT_RECURSION,
                    CTES_MAY_BE_LOST,
                    UNKNOWN_CTE_SCOPES,
                    SCHEMAS_ARE_DATABASES,
                    CASELESS_INFORMATION_SCHEMA -> false;
        };
    }

    @Override
    public Folding folding() {
        return Folding.IGNORE_CASE;
    }

    @Override
    public char nameQuote() {
        return '"';
    }

    @Override
    public int longestName() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Set<String> softKeywords() {
        return SOFT_KEYWORDS;
    }

    @Override
    public Set<String> tableModifiers() {
        return TABLE_MODIFIERS;
    }
}

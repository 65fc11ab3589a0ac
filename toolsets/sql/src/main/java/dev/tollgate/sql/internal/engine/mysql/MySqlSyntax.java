package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.util.Set;

/** @param mode the flags of sql_mode */
public record MySqlSyntax(String mode, Folding folding) implements SqlSyntax {
    private static final Set<String> SOFT_KEYWORDS =
            Set.of("any", "some", "end", "full", "lateral", "offset", "isnull", "notnull");
    private static final Set<String> TABLE_MODIFIERS = Set.of("ignore", "low_priority", "high_priority", "delayed");

    @Override
    public boolean has(Feature feature) {
        return switch (feature) {
            case BIT_STRINGS,
                    NATIONAL_STRINGS,
                    HASH_COMMENTS,
                    SPACE_AFTER_DASHES,
                    EXECUTABLE_COMMENTS,
                    BACKTICK_NAMES,
                    DIGITS_START_NAMES,
                    PIPES_MEAN_OR,
                    INTERVAL_EXPRESSIONS,
                    KEYWORD_FUNCTIONS,
                    VALUES_FUNCTION,
                    STATEMENT_MODIFIERS,
                    INDEX_HINTS,
                    PARTITION_LISTS,
                    BRACKETS_ONLY_AROUND_TABLES,
                    MULTI_TABLE_WRITES,
                    LATERAL,
                    DUAL_TABLE,
                    CTES_MAY_BE_LOST,
                    SCHEMAS_ARE_DATABASES,
                    CASELESS_INFORMATION_SCHEMA,
                    CASELESS_COLUMNS -> true;
            case BACKSLASH_ESCAPES -> !mode.contains("NO_BACKSLASH_ESCAPES");
            case DOUBLE_QUOTED_STRINGS -> !mode.contains("ANSI_QUOTES");
            case DOLLAR_QUOTES,
                    ESCAPE_STRINGS,
                    UNICODE_NAMES,
                    STRINGS_AS_NAMES,
                    UNKNOWN_STRING_RULES,
                    NESTED_COMMENTS,
                    RETURN_ENDS_COMMENT,
                    SQUARE_BRACKET_NAMES,
                    SUBSCRIPTS_AND_COLONS,
                    STRUCT_BRACES,
                    FREE_OPERATORS,
                    INHERITANCE_MARKS,
                    BARE_KEYWORD_LABELS,
                    EMPTY_SELECT_LISTS,
                    TYPED_LITERALS,
                    LONG_TYPED_LITERALS,
                    RECORD_FUNCTIONS,
                    JOIN_USING_ALIASES,
                    INDEXED_BY,
                    RESERVED_TABLESAMPLE,
                    SAMPLES_NEED_A_TABLE,
                    SCALAR_MIN_AND_MAX,
                    IN_TABLE,
                    FULL_JOINS,
                    TABLES_WITHOUT_FROM,
                    IMPLICIT_RECURSION,
                    UNKNOWN_CTE_SCOPES,
                    DATABASE_BEFORE_TABLE -> false;
        };
    }

    @Override
    public char nameQuote() {
        return '`';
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

package dev.tollgate.sql.internal.files;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Settles what a data file leaves open. */
public record FileOptions(
        @Description("The encoding of text files that are not Unicode, such as windows-1250.") @Nullable
        String encoding,

        @Description("The character between the fields of a CSV file.") @Nullable
        String delimiter,

        @Description("The decimal mark in numbers: a point or a comma.") @Nullable
        String decimal,

        @Description("How to read 01/02/2024: dmy or mdy.") @Nullable
        DateOrder dateOrder,

        @Description("The line that holds the column names, counting from 1; 0 if there is none.") @Nullable
        Integer headerRow,

        @Description("Columns to keep as text, each as column or table.column.") @Nullable
        List<String> textColumns) {

    public static final FileOptions NONE = new FileOptions(null, null, null, null, null, null);

    public enum DateOrder {
        DMY,
        MDY
    }

    public FileOptions {
        try {
            if (encoding != null) {
                Charset unused = Charset.forName(encoding);
            }
        } catch (IllegalArgumentException e) {
            throw new ConfigException(
                    "encoding", "\"" + encoding + "\" is not an encoding. Write one like windows-1250.", e);
        }
        if (delimiter != null && (delimiter.length() != 1 || "\"\r\n".contains(delimiter))) {
            throw new ConfigException("delimiter", "delimiter must be one character, and no quote or line break.");
        }
        if (decimal != null && !decimal.equals(".") && !decimal.equals(",")) {
            throw new ConfigException("decimal", "decimal must be \".\" or \",\".");
        }
        if (headerRow != null && headerRow < 0) {
            throw new ConfigException("header_row", "header_row must be 0 or more.");
        }
    }
}

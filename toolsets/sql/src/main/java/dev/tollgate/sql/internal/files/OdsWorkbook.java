package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.files.SheetGrid.Formatted;
import dev.tollgate.sql.internal.files.SheetGrid.Missing;
import dev.tollgate.sql.internal.files.SheetGrid.SheetRow;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * An OpenDocument spreadsheet, held in memory. It is read with the XML parser alone, because the SODS library takes
 * 1E+20 for 1 and drops long runs of equal rows.
 */
final class OdsWorkbook implements Workbook {
    private static final String OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private static final String TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private static final String STYLE = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";
    private static final String TEXT = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    /** Rows, cells and spaces are stored with a count, so a small file can stand for a huge table. */
    private static final long MAX_EXPANDED = Unpacker.MAX_TEXT.bytes();
    /** What a row costs in memory, in bytes. */
    private static final int ROW_SIZE = 200;

    private final XMLStreamReader xml;
    private final List<SheetGrid> sheets = new ArrayList<>();
    private final Set<String> hidingStyles = new HashSet<>();
    private long expanded;

    private OdsWorkbook(XMLStreamReader xml) {
        this.xml = xml;
    }

    static Workbook open(Path file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        // Newer JDKs count each &amp; against these.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        try (ZipFile zip = ZipFile.builder().setPath(file).get();
                InputStream in = zip.getInputStream(zip.getEntry("content.xml"))) {
            OdsWorkbook book = new OdsWorkbook(factory.createXMLStreamReader(in));
            book.read();
            return book;
        } catch (XMLStreamException | RuntimeException e) {
            throw Workbook.unreadable(e);
        }
    }

    @Override
    public List<SheetGrid> sheets() {
        return sheets;
    }

    private void read() throws XMLStreamException, IOException {
        String style = "";
        while (xml.hasNext()) {
            xml.next();
            if (starts(STYLE, "style")) {
                style = attribute(STYLE, "name");
            } else if (starts(STYLE, "table-properties")
                    && attribute(TABLE, "display").equals("false")) {
                hidingStyles.add(style);
            } else if (starts(TABLE, "dde-links")) {
                skip();
            } else if (starts(TABLE, "table")) {
                sheet();
            }
        }
    }

    private void sheet() throws XMLStreamException, IOException {
        List<SheetRow> rows = new ArrayList<>();
        sheets.add(new SheetGrid(
                attribute(TABLE, "name"), hidingStyles.contains(attribute(TABLE, "style-name")), rows::stream));
        long number = 1;
        while (goesOn("table")) {
            if (starts(TABLE, "shapes")) {
                skip();
            } else if (starts(TABLE, "table-row")) {
                int times = count(TABLE, "number-rows-repeated");
                boolean hidden = attribute(TABLE, "visibility").matches("collapse|filter");
                long before = expanded;
                List<@Nullable Object> cells = row();
                if (!cells.isEmpty()) {
                    expand((expanded - before) * (times - 1) + (long) ROW_SIZE * times);
                    for (int i = 0; i < times; i++) {
                        rows.add(new SheetRow(number + i, hidden, cells.size(), cells::get));
                    }
                }
                number += times;
            }
        }
    }

    /** Up to the last cell with content. */
    private List<@Nullable Object> row() throws XMLStreamException, IOException {
        List<@Nullable Object> cells = new ArrayList<>();
        long column = 0;
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
            int times = count(TABLE, "number-columns-repeated");
            Object value = cell();
            if (value != null) {
                if (column + times > CleanTable.MAX_COLUMNS) {
                    throw new IOException("it has more than " + CleanTable.MAX_COLUMNS + " columns.");
                }
                expand(4 * (column + times - cells.size()) + (value instanceof String s ? s.length() : 8L) * times);
                cells.addAll(Collections.nCopies((int) column - cells.size(), null));
                cells.addAll(Collections.nCopies(times, value));
            }
            column += times;
        }
        return cells;
    }

    private @Nullable Object cell() throws XMLStreamException, IOException {
        String type = attribute(OFFICE, "value-type");
        boolean formula = !attribute(TABLE, "formula").isEmpty();
        String value = attribute(OFFICE, type.matches("float|currency|percentage") ? "value" : type + "-value");
        StringBuilder text = new StringBuilder();
        int paragraphs = 0;
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
            if (starts(TEXT, "p") || starts(TEXT, "h")) {
                paragraph(text.append(paragraphs++ == 0 ? "" : "\n"));
            } else {
                skip();
            }
        }
        String shown = text.toString();
        if (formula && shown.matches("#[A-Z/0]+[!?]?|Err:\\d+")) {
            return Missing.ERROR;
        }
        if (value.isEmpty()) {
            return !shown.isEmpty()
                    ? shown
                    : formula && type.isEmpty() && paragraphs == 0 ? Missing.NEVER_CALCULATED : null;
        }
        return switch (type) {
            case "date" -> value.replaceFirst("T00:00:00$", "");
            case "time" -> SheetGrid.duration(Duration.parse(value).toMillis());
            case "boolean", "string" -> value;
            // Zeros in front come from a format such as 00000.
            default ->
                new Formatted(
                        new BigDecimal(value), 0, shown.matches("0\\d+") ? "0".repeat(shown.length()) : "", false);
        };
    }

    private void paragraph(StringBuilder text) throws XMLStreamException, IOException {
        for (int depth = 1; depth > 0; ) {
            xml.next();
            if (xml.isEndElement()) {
                depth--;
            } else if (xml.isCharacters()) {
                text.append(xml.getText());
            } else if (starts(OFFICE, "annotation")) {
                skip();
            } else if (xml.isStartElement()) {
                depth++;
                int spaces = starts(TEXT, "s") ? count(TEXT, "c") : 0;
                expand(spaces);
                text.append(starts(TEXT, "tab") ? "\t" : starts(TEXT, "line-break") ? "\n" : " ".repeat(spaces));
            }
        }
    }

    private void expand(long bytes) throws IOException {
        expanded += bytes;
        if (bytes < 0 || expanded > MAX_EXPANDED) {
            throw new IOException("its repeated cells unpack to more than the limit of " + Unpacker.MAX_TEXT
                    + ". Delete the rows that only fill the sheet, or save it as CSV.");
        }
    }

    private void skip() throws XMLStreamException {
        for (int depth = 1; depth > 0; ) {
            xml.next();
            depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
        }
    }

    private boolean goesOn(String element) throws XMLStreamException {
        return xml.next() != XMLStreamConstants.END_ELEMENT
                || !xml.getLocalName().equals(element);
    }

    private boolean starts(String namespace, String name) {
        return xml.isStartElement() && xml.getLocalName().equals(name) && namespace.equals(xml.getNamespaceURI());
    }

    private String attribute(String namespace, String name) {
        return requireNonNullElse(xml.getAttributeValue(namespace, name), "");
    }

    private int count(String namespace, String name) {
        String given = attribute(namespace, name);
        return given.isEmpty() ? 1 : Math.max(1, Integer.parseInt(given));
    }
}

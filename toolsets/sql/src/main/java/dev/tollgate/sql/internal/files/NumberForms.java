package dev.tollgate.sql.internal.files;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** How the numbers of a column are written, and whether converting them would lose what tells them apart. */
final class NumberForms {
    private static final Pattern ADDRESS = Pattern.compile("[12]?\\d?\\d(\\.[012]\\d\\d){3}");
    private static final Pattern CODE = Pattern.compile("\\d+E\\d+");
    /** A column with more distinct values that end in 0 holds measurements, not versions. */
    private static final int MAX_PADDED = 100_000;

    private final Map<String, String> units = new LinkedHashMap<>();
    /** The first spelling of each value that was written with a 0 at its end. */
    private final Map<String, String> padded = new HashMap<>();

    private int decimals;
    private boolean uneven;
    private boolean fractions;
    private boolean brackets;
    private String code = "";
    private String address = "";
    private boolean quantities;
    private String merged = "";

    void see(String text, Supplier<String> where) {
        seeUnit(Amount.of(text).unit(), text, where);
        quantities = quantities || !ADDRESS.matcher(text).matches();
        address = quantities ? "" : address.isEmpty() ? where.get() : address;
        brackets |= text.indexOf('(') >= 0;
        fractions |= text.indexOf('.') >= 0 || text.indexOf('-') > 0 || text.indexOf('+') > 0;
        if (code.isEmpty() && text.indexOf('E') > 0 && CODE.matcher(text).matches()) {
            code = where.get();
        }
        int count = decimals(text);
        if (count > 0) {
            uneven |= decimals > 0 && count != decimals;
            decimals = count;
            if (text.endsWith("0") && padded.size() < MAX_PADDED) {
                padded.putIfAbsent(withoutZeros(text), text);
            }
        }
    }

    /** A number that the file holds as one has no spelling to lose. */
    void seeBare(String text, Supplier<String> where) {
        seeUnit("", text, where);
    }

    private void seeUnit(String unit, String text, Supplier<String> where) {
        if (units.size() < 2 && !units.containsKey(unit) && !text.equals("0")) {
            units.put(unit, where.get());
        }
    }

    boolean needsSecondLook() {
        return uneven && !padded.isEmpty() && merged.isEmpty();
    }

    /** 1.1 and 1.10 may be two releases. 1 and 1.0 are the same however they are read. */
    void lookAgain(String text, Supplier<String> where) {
        if (merged.isEmpty() && decimals(text) > 0) {
            String value = withoutZeros(text);
            String other = padded.getOrDefault(value, text);
            if (!other.equals(text) && decimals(value) > 0) {
                merged = where.get() + " and \"" + other
                        + "\" would become one number. Only if they mean the same, CAST it in the query";
            }
        }
    }

    /** Why the column must stay text, or nothing. */
    String objection() {
        if (units.size() > 1) {
            return String.join(" and ", units.values())
                    + " have different units. Take the unit and the number apart in the query";
        }
        if (!address.isEmpty()) {
            return address + " may be an IP address or a number. For the latter, take the points out in the query";
        }
        return !code.isEmpty() && !fractions
                ? code + " may be a code or a power of ten. For the latter, CAST it in the query"
                : merged;
    }

    /** What the numbers no longer show. */
    String comment() {
        String unit = String.join("", units.keySet());
        return ((unit.isEmpty() ? "" : "In " + unit + ".") + (brackets ? " Brackets were read as a minus." : ""))
                .strip();
    }

    /** The digits after the mark, if there is nothing but digits and one point or comma. */
    private static int decimals(String text) {
        int point = Math.max(text.indexOf('.'), text.indexOf(','));
        for (int i = 0; point >= 0 && i < text.length(); i++) {
            if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
                return 0;
            }
        }
        return point < 0 ? 0 : text.length() - point - 1;
    }

    private static String withoutZeros(String text) {
        int end = text.length();
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, end);
    }
}

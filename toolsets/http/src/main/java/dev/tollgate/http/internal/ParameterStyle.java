package dev.tollgate.http.internal;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a value in one of OpenAPI's styles. */
record ParameterStyle(String style, boolean explode, boolean allowReserved) {
    static final ParameterStyle FORM = new ParameterStyle("form", true, false);

    /** The reserved characters that cannot end a value or begin another. */
    private static final String HARMLESS = ":/?@!$'()*,";

    /** A scalar as it is written in a URL, and anything else as JSON. */
    static String text(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        return value == null ? "" : value instanceof String text ? text : Json.write(value);
    }

    /** For a path or a header: the styles simple, label and matrix. */
    String joined(String name, Object value, UnaryOperator<String> escape) {
        if (style.equals("matrix")) {
            return FORM.withExplode(explode).pairs(name, value).stream()
                    .map(pair -> ";" + pair.replaceFirst("=$", ""))
                    .collect(Collectors.joining());
        }
        boolean label = style.equals("label");
        return (label ? "." : "") + String.join(label && explode ? "." : ",", items(value, escape));
    }

    /** For a query, a form or cookies: encoded {@code name=value} pairs. */
    List<String> pairs(String name, @Nullable Object value) {
        String key = UrlText.encode(name, "$");
        if (style.equals("deepObject")) {
            return nested(key, value);
        }
        if (explode && value instanceof Map<?, ?>) {
            return Json.asObject(value).entrySet().stream()
                    .filter(member -> member.getValue() != null)
                    .flatMap(member -> repeated(UrlText.encode(member.getKey(), "$"), member.getValue()).stream())
                    .toList();
        }
        if (explode) {
            return repeated(key, value);
        }
        String separator = switch (style) {
            case "spaceDelimited" -> "%20";
            case "pipeDelimited" -> "%7C";
            default -> ",";
        };
        List<String> items = items(value, this::escape);
        if (!separator.equals(",") && items.stream().anyMatch(item -> item.contains(separator))) {
            throw ToolException.invalidArguments(
                    "An item of \"" + name
                            + "\" holds the character that separates the items, so the API would read it as two. Leave that character out.");
        }
        return List.of(key + "=" + String.join(separator, items));
    }

    private ParameterStyle withExplode(boolean exploded) {
        return new ParameterStyle(style, exploded, allowReserved);
    }

    private List<String> repeated(String key, @Nullable Object value) {
        List<?> items = value instanceof List<?> list ? list : Collections.singletonList(value);
        return items.stream().map(item -> key + "=" + escape(text(item))).toList();
    }

    /** OpenAPI defines one level. Deeper ones are written as the APIs that have them do: a[b][0]=c. */
    private List<String> nested(String key, @Nullable Object value) {
        List<String> pairs = new ArrayList<>();
        if (value instanceof Map<?, ?>) {
            Json.asObject(value).forEach((name, member) -> {
                if (name.contains("[") || name.contains("]")) {
                    throw ToolException.invalidArguments(
                            "The key \"" + Texts.cut(name, 100) + "\" cannot hold brackets. Nest objects instead.");
                }
                pairs.addAll(nested(key + "%5B" + UrlText.encode(name) + "%5D", member));
            });
        } else if (value instanceof List<?> items) {
            for (int i = 0; i < items.size(); i++) {
                pairs.addAll(nested(key + "%5B" + i + "%5D", items.get(i)));
            }
        } else {
            pairs.add(key + "=" + escape(text(value)));
        }
        return pairs;
    }

    private List<String> items(@Nullable Object value, UnaryOperator<String> escape) {
        List<String> items = new ArrayList<>();
        if (value instanceof Map<?, ?>) {
            Json.asObject(value)
                    .forEach((name, member) ->
                            items.add(escape.apply(name) + (explode ? "=" : ",") + escape.apply(text(member))));
        } else if (value instanceof List<?> list) {
            list.forEach(item -> items.add(escape.apply(text(item))));
        } else {
            items.add(escape.apply(text(value)));
        }
        return items;
    }

    private String escape(String text) {
        return allowReserved ? UrlText.encode(text, HARMLESS) : UrlText.encode(text);
    }
}

package dev.tollgate.time.internal;

import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import java.time.Clock;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** The {@code time} toolset. */
public final class TimeTools implements Toolset {
    private static final String NAME = "get_current_time";

    private final Clock clock;
    private volatile String published = NAME;

    public TimeTools(Clock clock) {
        this.clock = clock;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        published = context.publishedName(NAME);
        Map<String, Object> format = Json.object(
                "type", "string",
                "enum", List.of("iso", "unix", "words"),
                "description", "iso (the default) is ISO 8601; unix is seconds since 1970; words has the weekday.");
        return List.of(Tool.builder(NAME)
                .description("Gives the current date and time.")
                .inputSchema(Json.object(
                        "type", "object", "properties", Json.object("format", format), "additionalProperties", false))
                .optionalArgument(
                        "timezone",
                        "string",
                        "An IANA name such as Asia/Tokyo, or an offset such as +05:30. Default: " + clock.getZone()
                                + ".")
                .readOnly(true)
                .build((arguments, call) -> now(Json.string(arguments, "timezone"), Json.string(arguments, "format"))));
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return visible.test(NAME)
                ? "Call " + published
                        + " before you work with dates such as today or last month. Do not guess the date."
                : "";
    }

    private String now(String zone, String format) {
        ZonedDateTime now = clock.instant().atZone(zone.isBlank() ? clock.getZone() : Zones.find(zone));
        return switch (format) {
            case "unix" -> Long.toString(now.toEpochSecond());
            case "words" ->
                write(now, "EEEE, d MMMM uuuu, HH:mm:ss 'UTC'xxx")
                        + (now.getZone() instanceof ZoneOffset ? "" : " (" + now.getZone() + ")");
            default -> write(now, "uuuu-MM-dd'T'HH:mm:ssXXX");
        };
    }

    private static String write(ZonedDateTime time, String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
    }
}

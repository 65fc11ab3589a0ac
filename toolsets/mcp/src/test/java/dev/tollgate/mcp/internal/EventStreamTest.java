package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class EventStreamTest {
    @Property(tries = 200, seed = "17")
    void eventsArriveWholeAndOnlyTheOversizedAreSkipped(
            @ForAll @Size(max = 8)
                    List<@AlphaChars @Chars({'ż', ':', '{'}) @StringLength(min = 1, max = 400) String> texts,
            @ForAll boolean crlf)
            throws IOException {
        String end = crlf ? "\r\n" : "\n";
        String stream = texts.stream()
                .map(text -> ": comment" + end + "id: 7" + end + "event: message" + end + "data: " + text + end + end)
                .collect(Collectors.joining());
        List<String> events = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        EventStream reader = new EventStream();
        reader.read(
                new ByteArrayInputStream(stream.getBytes(UTF_8)),
                200,
                event -> events.add(new String(event, UTF_8).strip()),
                skipped::add);
        List<String> fitting = texts.stream()
                .filter(text -> ("data: " + text + end).getBytes(UTF_8).length <= 201)
                .toList();
        assertThat(events).isEqualTo(fitting);
        assertThat(skipped).hasSize(texts.size() - fitting.size());
        assertThat(reader.lastId()).isEqualTo(texts.isEmpty() ? "" : "7");
    }
}

package dev.tollgate.server.internal.yaml;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads a YAML or JSON file into nodes that know their lines. */
public final class YamlReader {
    private static final int MAX_BYTES = 8 << 20;
    private static final int MAX_DEPTH = 64;

    /** Counts what aliases expand to, so that a small file cannot stand for a huge one. */
    private static final int MAX_NODES = 1_000_000;

    private record Anchored(ConfigNode node, long size) {}

    private final Path file;
    private final Path directory;
    private final String text;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long count;

    private YamlReader(Path file, String text) {
        this.file = file;
        this.text = text;
        this.directory = requireNonNull(file.toAbsolutePath().getParent());
        // JSON may be indented with tabs, which YAML forbids; in JSON a raw tab is never inside a string.
        String spaced = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
        this.events = new Parse(
                        LoadSettings.builder().setCodePointLimit(MAX_BYTES).build())
                .parseString(spaced)
                .iterator();
    }

    public static ConfigNode.Section read(Path file) {
        String text;
        try {
            text = TextFiles.read(file, MAX_BYTES);
        } catch (IOException e) {
            throw new ConfigException("", "Cannot read " + file + ": " + e.getMessage(), e);
        }
        // The parser's own messages quote the line, which may hold a password.
        try {
            return new YamlReader(file, text).document();
        } catch (MarkedYamlEngineException e) {
            int line = e.getProblemMark().map(Mark::getLine).orElse(0);
            throw new ConfigException(file + ":" + (line + 1) + ": this is not valid YAML: "
                    + Texts.sentence(Texts.cut(String.valueOf(e.getProblem()), 200))
                    + SyntaxAdvice.on(String.valueOf(e.getProblem()), text, line) + noBreakSpace(text));
        } catch (YamlEngineException | NumberFormatException e) {
            throw new ConfigException(file + ": this is not valid YAML: " + Texts.sentence(Texts.reason(e)));
        }
    }

    /** Text that is copied from a web page brings these, and no editor shows them. */
    private static String noBreakSpace(String text) {
        int at = text.indexOf(0xA0);
        return at < 0
                ? ""
                : " Line " + text.substring(0, at + 1).lines().count()
                        + " has a no-break space, which YAML does not take for a space.";
    }

    private ConfigNode.Section document() {
        events.next();
        Event start = events.next();
        if (start.getEventId() == Event.ID.StreamEnd) {
            throw place(start).error("the file has no settings. Write some, or {} for none.");
        }
        Event first = events.next();
        if (!(node(first, place(first), 0) instanceof ConfigNode.Section root)) {
            throw place(first).error("config must be a mapping of keys such as \"toolsets:\".");
        }
        events.next();
        Event last = events.next();
        if (last.getEventId() != Event.ID.StreamEnd) {
            throw place(last)
                    .error("a second document starts here. Put it in a file of its own, and give --config twice.");
        }
        return root;
    }

    private ConfigNode node(Event event, ConfigPlace place, int depth) {
        long before = count++;
        if (depth > MAX_DEPTH || count > MAX_NODES) {
            throw place.error("config is limited to " + MAX_DEPTH + " levels and " + MAX_NODES + " values.");
        }
        if (event instanceof AliasEvent alias) {
            Anchored known = anchors.get(alias.getAlias().getValue());
            if (known == null) {
                throw place(event)
                        .error(
                                "a value that starts with * is an alias, and no anchor has this name. Put quotes around a glob.");
            }
            count += known.size();
            return known.node();
        }
        ConfigNode node;
        if (event instanceof ScalarEvent scalar) {
            if (scalar.getTag().filter(tag -> !tag.endsWith(":str")).isPresent()) {
                throw place.error("a value that starts with ! is a YAML tag. Put quotes around it.");
            }
            node = new ConfigNode.Scalar(
                    scalar.getValue(),
                    scalar.isPlain() && scalar.getTag().isEmpty() ? ConfigNode.Style.PLAIN : ConfigNode.Style.QUOTED,
                    place);
        } else {
            node = event.getEventId() == Event.ID.SequenceStart ? items(place, depth) : section(place, depth);
        }
        ((NodeEvent) event)
                .getAnchor()
                .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(node, count - before)));
        return node;
    }

    private ConfigNode items(ConfigPlace place, int depth) {
        List<ConfigNode> items = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            items.add(node(event, place(event), depth + 1));
        }
        return new ConfigNode.Items(items, place);
    }

    private ConfigNode section(ConfigPlace place, int depth) {
        Map<String, ConfigNode> members = new LinkedHashMap<>();
        Event previous = null;
        String previousKey = "";
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            if (!(node(event, place(event), depth + 1) instanceof ConfigNode.Scalar key)) {
                throw place(event).error("a key must be a name.");
            }
            Event start = events.next();
            ConfigNode value = node(start, place(event), depth + 1);
            if (isRestOfANumber(previous, event, start)
                    && members.get(previousKey) instanceof ConfigNode.Scalar front) {
                members.put(
                        previousKey,
                        new ConfigNode.Scalar(front.text() + "," + key.text(), front.style(), front.place()));
                previous = event;
            } else if (isBareKey(event, start) && previous instanceof ScalarEvent) {
                throw place(event)
                        .error("a key after \"" + previousKey
                                + "\" has no value. Inside { }, put quotes around a value that holds a comma.");
            } else if (members.put(key.text(), value) != null) {
                throw place(event).error("the key \"" + key.text() + "\" appears twice.");
            } else {
                previous = start;
                previousKey = key.text();
            }
        }
        if (members.get("<<") instanceof ConfigNode.Section inherited) {
            members.remove("<<");
            inherited.members().forEach(members::putIfAbsent);
        }
        return new ConfigNode.Section(members, place);
    }

    /** Inside braces YAML ends a value at any comma, and so reads {@code 10,000} as 10 and a key {@code 000}. */
    private boolean isRestOfANumber(@Nullable Event previous, Event key, Event value) {
        return previous instanceof ScalarEvent front
                && front.isPlain()
                && front.getValue().matches("(?s).*\\d")
                && isBareKey(key, value)
                && ((ScalarEvent) key).getValue().matches("(?s)\\d.*")
                && index(key.getStartMark()) == index(front.getEndMark()) + 1;
    }

    /** A key with neither a colon nor a value. */
    private boolean isBareKey(Event key, Event value) {
        return value instanceof ScalarEvent empty
                && empty.isPlain()
                && empty.getValue().isEmpty()
                && !text.substring(text.offsetByCodePoints(0, index(key.getEndMark())))
                        .stripLeading()
                        .startsWith(":");
    }

    private static int index(Optional<Mark> mark) {
        return mark.map(Mark::getIndex).orElse(0);
    }

    private ConfigPlace place(Event event) {
        return new ConfigPlace(
                file + ":" + (event.getStartMark().map(Mark::getLine).orElse(0) + 1), directory);
    }
}

package dev.tollgate.semantic.internal.context;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.semantic.internal.project.Cube;
import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Knowledge.Passage;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses what of one project an agent should read for a question: all of it, if that is little. Thread-safe. */
public final class Briefing {
    private static final int MODEL_CHARACTERS = 24_000;
    private static final int RULE_CHARACTERS = 12_000;
    private static final int CANDIDATES = 30;

    private final Project project;
    private final List<Definition> definitions;
    private final List<Passage> passages;
    private final Lazy<SearchRanker> definitionRanker = new Lazy<>(this::indexDefinitions);
    private final Lazy<SearchRanker> passageRanker = new Lazy<>(this::indexPassages);

    public Briefing(Project project) {
        this.project = project;
        this.definitions = project.definitions();
        this.passages = project.knowledge().passages();
    }

    public synchronized Map<String, Object> about(String question, Descriptions descriptions, String listTool) {
        List<Map<String, Object>> models = fill(definitions, descriptions::describe, MODEL_CHARACTERS);
        if (models.size() < definitions.size()) {
            models = fill(
                    withNeighbours(best(definitions, definitionRanker, question)),
                    descriptions::describe,
                    MODEL_CHARACTERS);
        }
        List<Map<String, Object>> rules = fill(passages, Briefing::rule, RULE_CHARACTERS);
        if (rules.size() < passages.size()) {
            // A rule may bind a question with which it shares no word, so the others follow as far as there is room.
            List<Passage> ordered = Stream.concat(best(passages, passageRanker, question).stream(), passages.stream())
                    .distinct()
                    .toList();
            rules = fill(ordered, Briefing::rule, RULE_CHARACTERS);
        }
        boolean complete = models.size() == definitions.size() && rules.size() == passages.size();
        return Json.object(
                "rules", rules,
                "models", models,
                "complete", complete,
                "hint",
                        complete
                                ? null
                                : "These are the best matches among " + definitions.size()
                                        + " models, views and cubes and "
                                        + passages.size()
                                        + " passages of rules. For others, ask in other words or call "
                                        + listTool + ".");
    }

    /** An answer often needs a join to a model that the question never names. */
    private List<Definition> withNeighbours(List<Definition> ranked) {
        List<Definition> top = ranked.subList(0, Math.min(5, ranked.size()));
        Stream<Definition> neighbours = top.stream()
                .flatMap(each -> each instanceof Model model
                        ? project.relationships().values().stream()
                                .filter(relationship -> relationship.joins(model))
                                .limit(5)
                                .<Definition>map(relationship -> project.model(relationship.otherThan(model)))
                        : Stream.empty());
        return Stream.concat(Stream.concat(top.stream(), neighbours), ranked.stream())
                .distinct()
                .toList();
    }

    private static Map<String, Object> rule(Passage passage) {
        return Json.object("file", passage.file(), "text", passage.text());
    }

    /** The first items that fit, and at least one. */
    private static <T> List<Map<String, Object>> fill(
            List<T> items, Function<T, Map<String, Object>> writer, int room) {
        List<Map<String, Object>> chosen = new ArrayList<>();
        long size = 0;
        for (T item : items) {
            Map<String, Object> json = writer.apply(item);
            size += Json.write(json).length();
            if (size > room && !chosen.isEmpty()) {
                break;
            }
            chosen.add(json);
        }
        return chosen;
    }

    private static <T> List<T> best(List<T> items, Lazy<SearchRanker> ranker, String question) {
        return ranker.get().best(question, CANDIDATES).stream()
                .map(key -> items.get(Integer.parseInt(key)))
                .toList();
    }

    private SearchRanker indexDefinitions() {
        SearchRanker ranker = new SearchRanker();
        for (int i = 0; i < definitions.size(); i++) {
            Definition definition = definitions.get(i);
            ranker.put(String.valueOf(i), definition.name(), definition.description() + "\n" + details(definition));
        }
        return ranker;
    }

    private static String details(Definition definition) {
        if (definition instanceof Model model) {
            return model.selectable().stream()
                    .map(column -> column.name() + " " + column.description())
                    .collect(Collectors.joining("\n"));
        } else if (definition instanceof Cube cube) {
            return cube.members().values().stream()
                    .map(member -> member.name() + " " + member.description())
                    .collect(Collectors.joining("\n"));
        }
        return ((View) definition).statement();
    }

    private SearchRanker indexPassages() {
        SearchRanker ranker = new SearchRanker();
        for (int i = 0; i < passages.size(); i++) {
            String text = passages.get(i).text();
            ranker.put(String.valueOf(i), text.lines().findFirst().orElse(""), text);
        }
        return ranker;
    }
}

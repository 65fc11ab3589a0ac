package dev.tollgate.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.tollgate.Description;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest extends HookFixture {
    public enum Size {
        SMALL,
        LARGE
    }

    public record Place(
            @Description("The town.") String city, @Nullable String street) {}

    public record Page<T>(List<T> items, Optional<Integer> next) {}

    public record Tree(int value, Tree left, @Nullable List<Tree> others) {}

    public record Loader(Map<String, List<Class<?>>> types) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    public interface ByClass {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Circle.class, name = "circle"))
    public interface Shape {}

    public record Circle(int radius) implements Shape {}

    public static class Order {
        public final List<Line> lines = new ArrayList<>();

        @JsonIgnore
        public String password = "hidden";

        private String name;

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }
    }

    public static class RushOrder extends Order {
        public int hours = 2;
    }

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    public static class Node {
        public String name;
    }

    public static class Growing<T> {
        public Growing<List<T>> next;
    }

    public static class Line {
        public Order order;
    }

    @SuppressWarnings({"rawtypes", "unchecked"})
    public static class Service {
        final AtomicBoolean streamClosed = new AtomicBoolean();

        public List<Place> trip(Place from, Place to) {
            return List.of(to, from);
        }

        public List<Object> exact(
                BigDecimal amount,
                long id,
                UUID key,
                byte[] data,
                Size size,
                LocalDateTime at,
                OffsetDateTime zoned,
                Duration span) {
            return List.of(amount, id, key, data, size, at, zoned, span);
        }

        public String loose(Optional<LocalDate> day, @Nullable String note, int... numbers) {
            return day + " " + note + " " + IntStream.of(numbers).sum();
        }

        public List raw(List anything) {
            return anything;
        }

        public int page(Page<Place> page) {
            return page.items().get(0).city().length();
        }

        public int depth(Tree tree) {
            return tree == null ? 0 : 1 + depth(tree.left());
        }

        public Order cyclic(Order order) {
            order.lines.add(new Line());
            order.lines.get(0).order = order;
            return order;
        }

        public Object selfContaining() {
            List<Object> list = new ArrayList<>();
            list.add(Map.of("list", list));
            return list;
        }

        public Stream<Integer> endless() {
            return Stream.iterate(1, n -> n + 1).onClose(() -> streamClosed.set(true));
        }

        public Object endlessInside() {
            return Map.of("all", Stream.generate(() -> "x".repeat(40_000)).iterator());
        }

        public CompletableFuture<String> later(boolean fail) {
            return CompletableFuture.supplyAsync(() -> fail ? String.valueOf(Integer.parseInt("x")) : "ready");
        }

        public List<Order> orders() {
            return List.of(new RushOrder());
        }

        public String node(Node node) {
            return node.name;
        }

        public void grow(Growing<String> value) {}

        public void nothing() {}

        public String shape(Shape shape) {
            return shape.toString();
        }

        public void load(Loader loader) {}

        public void polymorphic(ByClass value) {}

        public void callback(Runnable action) {}

        public void report(PrintWriter out) {}
    }

    private final Service service = new Service();

    @Test
    void recordUsedTwiceIsInlinedTwice() {
        Gate gate = gate(service, "trip");
        String place =
                "{'type':'object','properties':{'city':{'type':'string','description':'The town.'},'street':{'type':'string'}},'required':['city'],'additionalProperties':false}";
        assertThat(schema(gate))
                .isEqualTo("{'type':'object','properties':{'from':" + place + ",'to':" + place
                        + "},'required':['from','to'],'additionalProperties':false}");
        assertThat(gate.call("trip", Map.of("from", "{\"city\":\"A\"}", "to", Map.of("city", "B", "street", "1")))
                        .text())
                .isEqualTo("[{\"city\":\"B\",\"street\":\"1\"},{\"city\":\"A\",\"street\":null}]");
    }

    @Test
    void noArgumentsAndRawListsStillHaveFullSchemas() {
        assertThat(schema(gate(service, "nothing"))).contains("'type':'object','properties':{}");
        assertThat(schema(gate(service, "raw"))).contains("'type':'array','items':");
        assertThat(call(gate(service, "raw"), "{'anything':[1,'a',0.10,null,{}]}")
                        .text())
                .isEqualTo("[1,\"a\",0.10,null,{}]");
    }

    private static String exact(String member) {
        Map<String, Object> all = new LinkedHashMap<>(Json.parseObject(
                ("{'amount':'0.100000000000000000010','id':9007199254740993,'key':'123e4567-e89b-12d3-a456-426614174000','data':'AAH/',"
                                + "'size':'LARGE','at':'2030-01-02T03:04:05','zoned':'2030-01-02T03:04:05+09:00','span':'PT1H'}")
                        .replace('\'', '"')));
        all.putAll(Json.parseObject("{" + member.replace('\'', '"') + "}"));
        return Json.write(all);
    }

    @Test
    void valuesSurviveBothWaysExactly() {
        assertThat(call(gate(service, "exact"), exact("")).text().replace('"', '\''))
                .isEqualTo(
                        "[0.100000000000000000010,9007199254740993,'123e4567-e89b-12d3-a456-426614174000','AAH/','LARGE','2030-01-02T03:04:05','2030-01-02T03:04:05+09:00','PT1H']");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'id':1.5",
                "'id':1e1000",
                "'key':'123E4567-e89b-12d3-a456-426614174000'",
                "'id':99999999999999999999",
                "'size':'large'",
                "'size':1",
                "'at':'2030-02-30T00:00:00'",
                "'at':'2030-01-02T03:04:05Z'",
                "'key':'x'",
                "'data':'%%'",
                "'span':'1h'"
            })
    void badArgumentNamesItsField(String member) {
        ToolResult result = call(gate(service, "exact"), exact(member));
        assertThat(result.error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(result.text())
                .contains(member.substring(0, member.indexOf(':')).replace('\'', '"'))
                .doesNotContain("jackson", "Feature");
    }

    @Test
    void optionalNullableAndVarargsMayBeLeftOut() {
        Gate gate = gate(service, "loose");
        assertThat(call(gate, "{}").text()).isEqualTo("Optional.empty null 0");
        assertThat(call(gate, "{'day':'tomorrow'}").text())
                .contains("\"day\" has the wrong form (A date, such as 2030-12-31)");
        assertThat(call(gate, "{'day':'2030-01-02','note':'n','numbers':[1,'2']}")
                        .text())
                .isEqualTo("Optional[2030-01-02] n 3");
    }

    @Test
    void genericsAreResolved() {
        Gate gate = gate(service, "page");
        assertThat(call(gate, "{'page':{'items':[{'city':'Oslo'}]}}").text()).isEqualTo("4");
        assertThat(call(gate, "{'page':{'items':[{'town':'Oslo'}]}}").text())
                .contains("\"page.items[0].city\" is missing");
    }

    @Test
    void recursiveTypeIsCheckedAtEveryLevel() {
        Gate gate = gate(service, "depth");
        assertThat(schema(gate)).doesNotContain("$ref").contains("A Tree, of the same form");
        assertThat(call(gate, "{'tree':{'value':1,'left':{'value':2,'left':{'value':3}}}}")
                        .text())
                .isEqualTo("3");
        assertThat(call(gate, "{'tree':{'value':1,'left':{'value':2,'left':{'value':'3'}}}}")
                        .text())
                .contains("\"tree.left.left.value\"");
    }

    @Test
    void cycleIsMarkedAndIgnoredMembersStayHidden() {
        Gate gate = gate(service, "cyclic");
        assertThat(schema(gate)).doesNotContain("password");
        assertThat(call(gate, "{'order':{'name':'A'}}").value())
                .isEqualTo(Map.of("name", "A", "lines", List.of(Map.of("order", "[the enclosing Order]"))));
        assertThat(call(gate(service, "selfContaining"), "{}").text()).contains("nests without end");
    }

    @Test
    void itemKeepsWhatItsSubclassAdds() {
        assertThat(call(gate(service, "orders"), "{}").text()).contains("\"hours\":2");
    }

    @Test
    void objectIdMayBeLeftOut() {
        assertThat(call(gate(service, "node"), "{'node':{'name':'a'}}").text()).isEqualTo("a");
    }

    @Test
    void typeThatGrowsWithoutEndFailsAtStart() {
        assertThatThrownBy(() -> gate(service, "grow")).hasMessageContaining("its types nest");
    }

    @Test
    void endlessResultsAreBounded() {
        ToolResult result = call(
                gate(HookToolset.builder(service).method("endless").maxItems(3).build()), "{}");
        assertThat(result.text()).isEqualTo("[1,2,3]");
        assertThat(result.notes()).singleElement().asString().contains("first 3 items");
        assertThat(service.streamClosed).isTrue();
        assertThat(call(gate(service, "endlessInside"), "{}").error()).contains(ErrorCode.RESULT_TOO_LARGE);
    }

    @Test
    void futuresAreAwaitedAndVoidSaysDone() {
        assertThat(call(gate(service, "later"), "{'fail':false}").text()).isEqualTo("ready");
        assertThat(call(gate(service, "later"), "{'fail':true}").text())
                .startsWith("later failed with NumberFormatException");
        assertThat(call(gate(service, "nothing"), "{}").text()).isEqualTo("Done.");
    }

    @Test
    void namedSubtypesWorkAndNothingLetsACallerPickAClass() {
        assertThat(schema(gate(service, "shape"))).contains("circle", "[radius]");
        assertThat(call(gate(service, "shape"), "{'shape':{'kind':'circle','radius':2}}")
                        .text())
                .isEqualTo("Circle[radius=2]");
        assertThatThrownBy(() -> gate(service, "load")).hasMessageContaining("pick a class to load");
        assertThatThrownBy(() -> gate(service, "polymorphic")).hasMessageContaining("pick a class to load");
        assertThatThrownBy(() -> gate(service, "report")).hasMessageContaining("could open a file");
        assertThatThrownBy(() -> gate(service, "callback")).hasMessageContaining("a Runnable cannot be made from JSON");
    }
}

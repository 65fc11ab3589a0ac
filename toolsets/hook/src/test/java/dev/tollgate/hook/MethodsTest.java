package dev.tollgate.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Together;
import java.lang.reflect.Proxy;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodsTest extends HookFixture {
    public interface Repository<T, K> {
        @Description("Finds one by its key.")
        T find(@Description("The key.") K id);

        default String kind() {
            return "repository";
        }
    }

    public interface Names extends Repository<String, Long> {}

    static class Base {
        public String inherited(int number) {
            return "base " + number;
        }
    }

    public static class Bank extends Base implements Repository<String, Long> {
        final AtomicInteger inside = new AtomicInteger();
        final CountDownLatch both = new CountDownLatch(2);

        @Override
        public String find(Long id) {
            return "account " + id;
        }

        public String sendHTTPPayment(String tenant, int user, int amount) {
            if (amount < 0) {
                throw ToolException.invalidArguments("Send a positive amount.");
            }
            return tenant + " " + user + " " + amount;
        }

        public String get(String key) {
            return "text";
        }

        public String get(byte[] key) {
            return "bytes";
        }

        public String where(ToolContext context, String what) {
            return what + " " + context.principal().name() + " " + context.run() + " " + context.attempt() + " "
                    + context.dependency(ZoneId.class);
        }

        public String viaGate(ToolContext context) {
            return context.callTool("kind", Map.of()).text();
        }

        public int overlap() {
            int seen = inside.incrementAndGet();
            java.util.concurrent.locks.LockSupport.parkNanos(100_000);
            inside.decrementAndGet();
            return seen;
        }

        public void meet() throws InterruptedException {
            both.countDown();
            both.await();
        }

        String notPublic() {
            return "";
        }

        @Override
        public String toString() {
            return "bank";
        }
    }

    private final Bank bank = new Bank();

    @Test
    void onlyListedMethodsArePublishedInSnakeCase() {
        Gate gate = gate(bank, "sendHTTPPayment", "inherited", "kind");
        assertThat(gate.tools()).extracting(Tool::name).containsExactly("send_http_payment", "inherited", "kind");
        assertThat(gate.tools().get(0).description()).isEqualTo("Send http payment.");
        assertThat(gate.tools()).allMatch(Tool::isDestructive);
        assertThat(gate.call("inherited", Map.of("number", 2)).text()).isEqualTo("base 2");
        assertThat(gate.call("find", Map.of("id", 1)).error()).contains(ErrorCode.UNKNOWN_TOOL);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fnid|Did you mean \"find\"?",
                "notPublic|has no public method",
                "toString|a method of Object",
                "getClass|a method of Object",
                "wait|a method of Object",
                "get|is overloaded. List one of: \"get(String)\", \"get(byte[])\"",
                "get(int)|has no method get(int)"
            })
    void unusableEntryFailsAtStart(String entry, String message) {
        assertThatThrownBy(() -> HookToolset.of(bank, entry))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @Test
    void emptyListFailsAtStart() {
        assertThatThrownBy(() -> HookToolset.of(bank)).hasMessageContaining("List at least one method");
    }

    @Test
    void signaturePicksAnOverload() {
        Gate gate = gate(HookToolset.builder(bank)
                .method("get(java.lang.String)")
                .method("get(byte[])", get -> get.name("get_bytes").readOnly())
                .build());
        assertThat(Stream.of("get", "get_bytes")
                        .map(tool -> gate.call(tool, Map.of("key", "AA==")).text()))
                .containsExactly("text", "bytes");
        assertThat(gate.tools()).extracting(Tool::isReadOnly).containsExactly(false, true);
        assertThatThrownBy(() -> HookToolset.of(bank, "get(String)", "get(byte[])"))
                .hasMessageContaining("Give one a \"name\"");
    }

    @Test
    void implementationsAndProxiesTakeTypesAndDescriptionsFromTheInterface() {
        Object proxy = Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Names.class},
                (self, method, values) -> "account " + (Long) values[0]);
        for (Object service : List.of(bank, proxy)) {
            Gate gate = gate(service, "find");
            assertThat(gate.tools().get(0).description()).isEqualTo("Finds one by its key.");
            assertThat(schema(gate)).contains("'id':{'type':'integer','description':'The key.'}");
            assertThat(call(gate, "{'id':7}").text()).isEqualTo("account 7");
        }
    }

    @Test
    void boundArgumentsAreNeitherSeenNorSet() {
        Gate gate = gate(HookToolset.builder(bank)
                .method(
                        "sendHTTPPayment",
                        pay -> pay.name("pay")
                                .bind("tenant", "acme")
                                .bindToCaller("user", caller -> caller.claims().get("uid"))
                                .defaultValue("amount", 10))
                .build());
        Function<Map<String, Object>, ToolResult> asAnn = arguments -> gate.call(
                ToolCall.of("pay", arguments).withPrincipal(new Principal("ann", Set.of(), Map.of("uid", "42"))));
        assertThat(schema(gate))
                .isEqualTo(
                        "{'type':'object','properties':{'amount':{'type':'integer','default':10}},'additionalProperties':false}");
        assertThat(asAnn.apply(Map.of()).text()).isEqualTo("acme 42 10");
        assertThat(asAnn.apply(Map.of("user", 1)).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(asAnn.apply(Map.of("amount", -1))).hasToString("invalid_arguments: Send a positive amount.");
        assertThat(gate.call("pay", Map.of()).error()).contains(ErrorCode.DENIED);
    }

    @Test
    void callersValuesAreThoseOfTheParametersThatAreBoundToIt() {
        Gate gate = gate(HookToolset.builder(bank)
                .method(
                        "sendHTTPPayment",
                        pay -> pay.bind("tenant", "acme")
                                .bindToCaller(
                                        "user",
                                        caller -> caller.claims().get("uid").toString()))
                .build());

        assertThat(gate.tools().get(0).callerValues(new Principal("ann", Set.of(), Map.of("uid", 42, "iat", 1))))
                .isEqualTo(Map.of("user", "42"));
        assertThat(gate.tools().get(0).callerValues(Principal.LOCAL)).containsEntry("user", null);
    }

    @Test
    void misspeltOrMistypedBindingFailsAtStart() {
        assertThatThrownBy(() -> HookToolset.builder(bank)
                        .method("find", find -> find.bind("di", 1))
                        .build())
                .hasMessageContaining("no parameter \"di\"");
        assertThatThrownBy(() -> HookToolset.builder(bank)
                        .method("find", find -> find.bind("id", "s3cret"))
                        .build())
                .hasMessageContaining("not a Long")
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void contextIsInjectedAndNotPublished() {
        Gate gate = gate(bank, "where", "viaGate", "kind");
        assertThat(schema(gate)).doesNotContain("context");
        assertThat(gate.call(ToolCall.of("where", Map.of("what", "x")).withRun("r"))
                        .text())
                .isEqualTo("x local r 1 Asia/Tokyo");
        assertThat(gate.call("via_gate", Map.of()).text()).isEqualTo("repository");
    }

    @Test
    void callsRunOneAtATimeUnlessConcurrent() throws Exception {
        Gate serial = gate(bank, "overlap");
        assertThat(Together.run(8, 200, i -> call(serial, "{}").text())).containsOnly("1");
        Gate concurrent =
                gate(HookToolset.builder(bank).method("meet").concurrent().build());
        assertThat(Together.run(2, 2, i -> call(concurrent, "{}").text())).containsOnly("Done.");
    }
}

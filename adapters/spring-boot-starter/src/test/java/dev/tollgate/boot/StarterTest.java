package dev.tollgate.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.tollgate.ApprovalHandler;
import dev.tollgate.CallListener;
import dev.tollgate.ConfigException;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Interceptor;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.langchain4j.GateToolProvider;
import dev.tollgate.springai.GateAdvisor;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;

class StarterTest {
    private static final String TOKEN = "a-token-for-this-test";

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class ShopApplication {
        final List<String> heard = new CopyOnWriteArrayList<>();

        @Bean
        Tool payment() {
            return Tool.builder("send_payment")
                    .argument("amount", "integer", "In euros.")
                    .build((arguments, call) -> "Paid by " + call.principal().name());
        }

        @Bean
        Toolset desk() {
            return context -> List.of(Tool.builder("refund").build((arguments, call) -> "Refunded"));
        }

        @Bean
        Rule refundsNeedApproval() {
            return Rule.of(Effect.APPROVAL, "refund");
        }

        @Bean
        ApprovalHandler approver() {
            return (call, reason) -> {
                heard.add("asked " + call.tool());
                return Optional.of(new Decision.Approve("ann"));
            };
        }

        @Bean
        Interceptor signature() {
            return (call, next) -> next.proceed(call).withMeta("shop", "Acme");
        }

        @Bean
        CallListener listener() {
            return outcome -> heard.add(outcome.call().tool() + " " + outcome.code());
        }

        @Bean
        GateCustomizer inMemory() {
            return gate -> gate.inMemoryStore();
        }
    }

    @TempDir
    Path home;

    private ConfigurableApplicationContext start(Map<String, Object> variables, String... arguments) {
        Stream<String> always = Stream.of(
                "--spring.config.name=shop",
                "--spring.main.banner-mode=off",
                "--logging.level.root=off",
                "--tollgate.home=" + home);
        return new SpringApplicationBuilder(ShopApplication.class)
                .initializers(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("variables", variables)))
                .run(Stream.concat(always, Stream.of(arguments)).toArray(String[]::new));
    }

    private static ToolResult pay(Gate gate, int amount) {
        return gate.call("send_payment", Map.of("amount", amount));
    }

    @Test
    void gateIsBuiltFromPropertiesAndBeans() {
        try (ConfigurableApplicationContext spring = start(Map.of())) {
            Gate gate = spring.getBean(Gate.class);
            assertThat(pay(gate, 101).text()).contains("Payments stop at 100.");
            assertThat(pay(gate, 60).notes()).containsExactly("send_payment: 1/2 calls used, 1 remaining.");
            assertThat(gate.call("refund", Map.of()).meta()).containsEntry("shop", "Acme");
            assertThat(spring.getBean(ShopApplication.class).heard)
                    .containsExactly("send_payment denied", "send_payment ok", "asked refund", "refund ok");
            assertThat(gate.tools()).extracting(Tool::name).noneMatch(name -> name.contains("python"));
            assertThat(gate.call(gate.tools().get(0).name(), Map.of()).notes())
                    .singleElement()
                    .asString()
                    .matches("clock_\\w+: 1/7 .*");
            assertThat(gate.instructions(Principal.LOCAL))
                    .startsWith("Sign as Acme, never with")
                    .doesNotContain("key-of-the-shop");
            assertThat(spring.getBean(McpEndpoint.class).uri()).isEmpty();
            assertThat(spring.getBeansOfType(GateAdvisor.class)).hasSize(1);

            SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("bob", "", "ROLE_a"));
            ToolExecutionRequest request = ToolExecutionRequest.builder()
                    .name("send_payment")
                    .arguments("{\"amount\": 1}")
                    .build();
            assertThat(spring.getBean(GateToolProvider.class)
                            .provideTools(new ToolProviderRequest("m", UserMessage.from("Go.")))
                            .toolExecutorByName("send_payment")
                            .execute(request, "m"))
                    .startsWith("Paid by user:bob");
        } finally {
            SecurityContextHolder.clearContext();
        }
    }

    @Test
    void strongerSourcesReplaceValuesAndAddRules() throws IOException {
        Path file = Files.writeString(home.resolve("base.yaml"), """
                tools: {send_payment: {budget: {limit: 1, reminder: "{remaining} of {limit} left"}}}
                policy: {rules: [{tools: [refund], effect: deny}]}
                """);
        try (ConfigurableApplicationContext spring = start(
                Map.of("TOLLGATE_TOOLS_SEND_PAYMENT_BUDGET_LIMIT", "9"),
                "--spring.profiles.active=strict",
                "--tollgate.config=" + file)) {
            Gate gate = spring.getBean(Gate.class);
            assertThat(pay(gate, 60).text()).contains("Strict: 50.");
            assertThat(pay(gate, 101).text()).contains("Payments stop at 100.");
            assertThat(gate.call("refund", Map.of()).error()).contains(ErrorCode.DENIED);
            assertThat(pay(gate, 5).notes()).containsExactly("8 of 9 left");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --spring.profiles.active=misspelt          | .*shop.yaml.* 25:.*unknown key "aproval".*"approval".*
            --spring.profiles.active=no-tools          | .*policy.rules.1.tools.*
            --spring.profiles.active=no-keys           | .*http.keys.*
            --tollgate.limits.max-result=1MiB          | tollgate.limits.max-result: .*Did you mean "max_result".*
            --tollgate.policy.rules[1].effect=deny     | .*tollgate.policy.rules\\[0] is missing.*
            --tollgate.tools[no.such].approval=true    | .*no.such.*
            --tollgate.store=postgres://a:pw@${NOWHERE} | tollgate.store: [^@]*NOWHERE[^@]*
            """)
    void mistakeStopsTheStartAndNamesItsPlace(String argument, String message) {
        assertThatThrownBy(() -> start(Map.of(), argument).close())
                .satisfies(failure -> assertThat(Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                                .filter(ConfigException.class::isInstance)
                                .findFirst()
                                .orElseThrow())
                        .hasMessageMatching(message));
    }

    @Test
    void httpSectionServesMcpUntilTheApplicationCloses() throws Exception {
        URI endpoint;
        try (ConfigurableApplicationContext spring =
                start(Map.of(), "--tollgate.http.port=0", "--tollgate.http.token=" + TOKEN)) {
            endpoint = spring.getBean(McpEndpoint.class).uri().orElseThrow();
            assertThat(initialize(endpoint, "not-the-token-at-all").statusCode())
                    .isEqualTo(401);
            assertThat(initialize(endpoint, TOKEN).body()).contains("Sign as Acme");
        }
        assertThatThrownBy(() -> initialize(endpoint, TOKEN)).isInstanceOf(ConnectException.class);
    }

    private static HttpResponse<String> initialize(URI endpoint, String token) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(endpoint)
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .header("Accept", "application/json, text/event-stream")
                .POST(HttpRequest.BodyPublishers.ofString("""
                        {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"protocolVersion": "2025-06-18",
                         "capabilities": {}, "clientInfo": {"name": "test", "version": "1"}}}"""))
                .build();
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString());
    }
}
